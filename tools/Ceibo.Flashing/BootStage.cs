namespace Ceibo.Flashing;

internal enum BootStage
{
    Silent,
    Started,
    Online,
    Failed,
}
