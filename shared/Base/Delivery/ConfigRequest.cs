using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Ports;

namespace Ceibo.Delivery
{
    /// <summary>Answers <c>request/config</c>: gives the config without its password, or starts the trial of a change.</summary>
    internal sealed class ConfigRequest : ISlowRequestHandler
    {
        private readonly ConfigStore _store;
        private readonly ConfigTrial _trial;

        public ConfigRequest(ConfigStore store, ConfigTrial trial)
        {
            _store = store;
            _trial = trial;
        }

        public Job Prepare(JsonSection request) => new ConfigEdit(request, _store.TakeSnapshot());

        public string Finish(Job job)
        {
            var edit = (ConfigEdit)job;
            if (edit.Shown != null)
            {
                return new JsonFields()
                    .Text("source", _store.IsRemote ? "remote" : "installed")
                    .Flag("on_trial", _store.IsOnTrial)
                    .Flag("rolled_back", _store.RolledBack)
                    .Raw("config", edit.Shown)
                    .ToString();
            }

            if (edit.SlotFile != null)
            {
                _trial.Begin(edit.SlotFile);
            }

            return new JsonFields().Flag("restarting", edit.SlotFile != null).ToString();
        }
    }
}
