using System.Text.Json;
using Ceibo.Planning.Audit;
using Ceibo.Planning.Input;
using Ceibo.Planning.Output;
using Ceibo.TestSupport;
using NetTopologySuite.IO.Converters;

namespace Ceibo.Tools.Tests.Planning;

/// <summary>The steps of <c>ceibo plan</c> and <c>ceibo audit</c>, on files in a folder of the test's own.</summary>
internal sealed class PlanRun : IDisposable
{
    public const string Origin = "-2.152275,-79.976367";

    private static readonly JsonSerializerOptions GeoJson = new() { Converters = { new GeoJsonConverterFactory() } };

    public TempFolder Folder { get; } = new();

    public List<string> Notes { get; } = [];

    public string Out(string name = "") => Path.Combine(Folder.PathOf("out"), name);

    /// <summary>A GeoJSON file of named shapes, each in well-known text and in metres from the origin.</summary>
    public string Map(string file, params (string Name, string Metres)[] shapes)
    {
        var features = shapes.Select(shape =>
            new { type = "Feature", properties = new { name = shape.Name }, geometry = Sites.Area(shape.Metres) });
        return Folder.Write(file, JsonSerializer.Serialize(new { type = "FeatureCollection", features }, GeoJson));
    }

    public AuditReport Plan(string area, string? coordinator = Origin, LimitChoice? limits = null, Options? options = null)
    {
        options ??= new Options();
        var folder = new PlanFolder(options.Out ?? Out(), options.Prices);
        var inputs = new PlanInputs(area, options.Keep, folder.ConfigPath) { ConnectPath = options.Connect, SitesPath = options.Sites };
        var request = inputs.Request(coordinator, limits ?? new LimitChoice()) with { Effort = options.Effort };
        folder.RequireNoRadios(request.Gateways);
        Notes.AddRange(inputs.Notes);
        var plan = PlanCheck.PlanAndVerify(request);
        folder.Write(request, plan, inputs.Config, TextWriter.Null);
        return plan;
    }

    public static AuditReport Audit(string layout, LimitChoice? limits = null, string? area = null) =>
        new AuditInputs(layout, area).Audit(coordinator: null, limits ?? new LimitChoice());

    public static string Line(AuditReport report, string label) => AuditText.Summary(report).Single(line => line.Label == label).Text;

    public void Dispose() => Folder.Dispose();

    internal sealed record Options(
        string? Keep = null, string? Connect = null, string? Sites = null, string? Prices = null, string? Out = null, double Effort = 0.03);
}
