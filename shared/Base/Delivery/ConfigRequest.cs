using Ceibo.Config;
using Ceibo.Contracts;
using Ceibo.Json;
using Ceibo.Ports;

namespace Ceibo.Delivery
{
    /// <summary>
    /// Answers <c>request/config</c>: gives the config without its password, applies a change of names and positions, or starts the trial
    /// of any other.
    /// </summary>
    internal sealed class ConfigRequest : ISlowRequestHandler
    {
        private readonly ConfigStore _store;
        private readonly ConfigTrial _trial;
        private readonly ILiveChanges _live;
        private readonly IFileStore _files;

        public ConfigRequest(ConfigStore store, ConfigTrial trial, ILiveChanges live, IFileStore files)
        {
            _store = store;
            _trial = trial;
            _live = live;
            _files = files;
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

            // A job may not touch the flash, so this one warning is left for now.
            edit.Warnings.AddMissingFiles(edit.Result.Broker, name => _files.Length(name) >= 0);
            if (edit.SlotFile != null && edit.Live != null)
            {
                _live.Adopt(edit.Live, edit.SlotFile);
            }
            else if (edit.SlotFile != null)
            {
                _trial.Begin(edit.SlotFile);
            }

            return new JsonFields()
                .Flag("restarting", edit.Differs && edit.Live == null)
                .Raw("dry_run", edit.IsDryRun ? "true" : null)
                .Raw("warnings", edit.Warnings.ToJson())
                .Nested("removed", edit.Removed)
                .ToString();
        }
    }
}
