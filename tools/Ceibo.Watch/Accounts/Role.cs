namespace Ceibo.Watch.Accounts;

internal enum Role
{
    /// <summary>Sees everything and changes nothing.</summary>
    Viewer,

    /// <summary>Also handles alarms and sends requests to gateways.</summary>
    Operator,
}
