using Ceibo.XBee;

namespace Ceibo.NodeSettings
{
    /// <summary>
    /// The commands of one read or change of a node: which comes next, and what each answer means.
    /// It knows nothing of time, and can be taken up again after any silence.
    /// </summary>
    internal sealed class SettingsExchange
    {
        /// <summary>Empty for a read.</summary>
        public readonly SettingValues Wanted;

        /// <summary>What the node held before any command could have changed it; empty until then.</summary>
        public readonly SettingValues Former;
        public readonly SettingValues Held = new SettingValues();

        // A value that reads back wrong is sent again, because the node may have restarted in between.
        private const int RoundsAllowed = 3;

        // The settings that the step has yet to see to, and the one in hand.
        private int _left;
        private int _index;
        private int _rounds;

        /// <summary>
        /// With <paramref name="readsAll"/> false, a change reads only what it needs, which spares a sleeping node's battery.
        /// </summary>
        public SettingsExchange(SettingValues wanted, SettingValues former, bool readsAll)
        {
            Wanted = wanted;
            Former = former;
            int needed = wanted.Mask | SettingTable.Timing | ((wanted.Mask & SettingTable.Pins) == 0 ? 0 : SettingTable.Pins);
            Enter(SettingsStep.Read, readsAll || wanted.Mask == 0 ? SettingTable.All : needed);
        }

        public SettingsStep Step { get; private set; }

        /// <summary>Why it has failed, or null.</summary>
        public string Error { get; private set; }

        public bool MayHaveChangedNode => Former.Mask != 0;

        public int Command =>
            Step == SettingsStep.Apply ? At.Apply : Step == SettingsStep.Write ? At.Write : SettingTable.CommandOf(_index);

        /// <summary>Null for a command without a value.</summary>
        public byte[] Value => Step == SettingsStep.Set ? Wanted.Bytes(_index) : Step == SettingsStep.Restore ? Former.Bytes(_index) : null;

        /// <summary>A value that is put back takes effect by itself, since the node's answers may not be getting through.</summary>
        public int Options => Step == SettingsStep.Restore ? Zigbee.ApplyChanges : 0;

        private bool LowersPower => Lowers(SettingTable.PowerLevel) || Lowers(SettingTable.Boost);

        /// <summary>Ends <see cref="SettingsStep.Record"/>.</summary>
        public void OnRecorded() => Enter(SettingsStep.Set, Wanted.Mask);

        /// <summary>Ends it without another command.</summary>
        public void Abandon(string error)
        {
            Error ??= error;
            Step = SettingsStep.Ended;
        }

        public void OnAnswer(ApiFrame reply)
        {
            bool taken = reply.Status == Zigbee.Ok;
            bool reads = Step == SettingsStep.Read || Step == SettingsStep.ReadBack || Step == SettingsStep.Confirm;
            if (reads && taken)
            {
                Held.SetBytes(_index, reply.Data, reply.Offset, reply.Count);
            }

            if (!taken && Step != SettingsStep.Restore && (Step != SettingsStep.Read || Wanted.Has(_index)))
            {
                string name = At.Name(Command);
                Fail(Step == SettingsStep.Read ? "Its radio has no setting " + name + "."
                    : "Its radio refuses " + name + (Step == SettingsStep.Set ? "=" + Wanted.Json(_index) : "") + ".");
            }
            else if (reads && Step != SettingsStep.Read && Held.Json(_index) != Wanted.Json(_index))
            {
                OnWrongValue();
            }
            else
            {
                Advance();
            }
        }

        /// <summary>A command went unanswered, and may or may not have been carried out.</summary>
        public void OnSilence()
        {
            if (Step == SettingsStep.Confirm || Step == SettingsStep.Write)
            {
                // If it has restarted meanwhile, WR would save its old values and seem to succeed.
                Enter(SettingsStep.Confirm, Wanted.Mask);
            }
            else if (Step == SettingsStep.Restore)
            {
                NextIndex();
            }
        }

        /// <summary>All attempts have failed. Returns true when there are other commands to try at once.</summary>
        public bool OnLost()
        {
            // A node that has become too weak to be heard can still hear.
            bool restores = LowersPower && Step != SettingsStep.Restore;
            if (restores)
            {
                Fail("It stopped answering when its power was lowered.");
            }

            return restores;
        }

        private bool Lowers(int index) => Former.Has(index) && Wanted[index] < Former[index];

        private void OnWrongValue()
        {
            if (++_rounds < RoundsAllowed)
            {
                Enter(SettingsStep.Set, Wanted.Mask);
            }
            else
            {
                Fail(SettingTable.NameOf(_index) + " reads back as " + Held.Json(_index) + ", not " + Wanted.Json(_index) + ".");
            }
        }

        private void Advance()
        {
            _left &= ~(1 << _index);
            if (_left != 0)
            {
                NextIndex();
            }
            else if (Step == SettingsStep.Read && Wanted.Mask != 0)
            {
                Check();
            }
            else if (Step == SettingsStep.Read || Step >= SettingsStep.Write)
            {
                Step = SettingsStep.Ended;
            }
            else
            {
                Enter(Step + 1, Step == SettingsStep.ReadBack || Step == SettingsStep.Confirm ? 0 : Wanted.Mask);
            }
        }

        private void Check()
        {
            bool sleeps = Held[SettingTable.SleepMode] != 0;
            string problem = sleeps ? SettingRules.ProblemForSleeper(Wanted, Held) : SettingRules.ProblemForRouter(Wanted, Held);
            if (problem != null)
            {
                Fail(problem);
                return;
            }

            if (sleeps)
            {
                SettingRules.CoverSleep(Wanted, Held);
            }

            // After a restart of the gateway, the former values are those that it recorded before.
            int unrecorded = Wanted.Mask & ~Former.Mask;
            Former.Add(Held, unrecorded);
            Enter(unrecorded == 0 ? SettingsStep.Set : SettingsStep.Record, Wanted.Mask);
        }

        private void Fail(string error)
        {
            Error = error + (MayHaveChangedNode ? " It has the values that it had before." : " Nothing was changed.");
            Enter(MayHaveChangedNode ? SettingsStep.Restore : SettingsStep.Ended, Former.Mask);
        }

        private void Enter(SettingsStep step, int settings)
        {
            Step = step;
            _left = settings;
            _index = SettingTable.Count - 1;
            NextIndex();
        }

        private void NextIndex()
        {
            do
            {
                _index = (_index + 1) % SettingTable.Count;
            }
            while (_left != 0 && (_left & (1 << _index)) == 0);
        }
    }
}
