namespace Ceibo.Config
{
    internal enum ConditionKind
    {
        Above,
        Below,
        Rise,
        RisingEdge,
        FallingEdge,
    }
}
