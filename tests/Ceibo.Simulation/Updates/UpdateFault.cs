using Ceibo.Flashing.Updates;
using Ceibo.Simulation.Faults;

namespace Ceibo.Simulation.Updates;

/// <summary>An operator who keeps sending releases, good and bad, in the midst of a schedule's other faults.</summary>
internal sealed class UpdateFault
{
    private readonly GatewayRig _rig;
    private readonly Random _random;
    private readonly SimulatedLoader _loader;
    private readonly List<(Transfer Transfer, BuildFault Fault)> _sent = [];

    public UpdateFault(GatewayRig rig, Books books, Random random)
    {
        _rig = rig;
        _random = random;
        _loader = new SimulatedLoader(rig);
        _loader.Loading += () => books.EndBoot(isCut: false);
    }

    public void Strike()
    {
        if (_sent.TrueForAll(update => update.Transfer.Outcome is not null))
        {
            BuildFault[] faults = [BuildFault.None, BuildFault.None, BuildFault.CrashesAtStart, BuildFault.NeverConnects];
            var fault = faults[_random.Next(faults.Length)];
            _sent.Add((_loader.Send(_loader.Pack($"1.{_sent.Count + 1}.0", fault), force: true), fault));
        }
    }

    /// <summary>Call it once the other faults have ended. Throws unless the gateway ends on a version that works.</summary>
    public void Settle(Tally tally)
    {
        bool IsOver() => _loader.IsSettled && _sent.TrueForAll(update => update.Transfer.Outcome is not null);
        if (!_rig.TryRunUntil(IsOver, TimeSpan.FromHours(1)) || _loader.Fault != BuildFault.None)
        {
            throw new BrokenGuaranteeException($"the gateway did not settle on a version that works: {string.Join(' ', _loader.Started)}");
        }

        foreach (var (transfer, fault) in _sent)
        {
            tally.Add(
                transfer.Outcome!.Succeeded
                    ? "updates kept"
                    : fault == BuildFault.None ? "sound updates not kept" : "bad updates not kept");
            if (transfer.Outcome.Succeeded && fault != BuildFault.None)
            {
                throw new BrokenGuaranteeException($"a release that {fault} was reported as kept");
            }
        }
    }
}
