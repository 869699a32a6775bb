namespace Ceibo.Survey.Reading;

/// <summary>Warnings about single rows or points. A fault that is in every row must not bury the result.</summary>
internal sealed class Remarks(string source)
{
    private const int MostShown = 25;

    private readonly List<string> shown = [];
    private int hidden;

    public IEnumerable<string> All => hidden == 0 ? shown : [.. shown, $"{source}: {hidden:N0} more such warnings are not shown."];

    public void Add(string remark)
    {
        if (shown.Count < MostShown)
        {
            shown.Add(remark);
        }
        else
        {
            hidden++;
        }
    }
}
