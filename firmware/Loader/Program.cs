using System;
using System.Reflection;
using System.Threading;
using Ceibo.Firmware;
using Ceibo.Update.Loading;
using nanoFramework.Runtime.Native;

namespace Ceibo.Loader
{
    /// <summary>
    /// Starts the application from one of two slots. This is the only code that no update can replace, so it holds no
    /// decisions but those in <see cref="Launch"/>. It refers to none of the application's assemblies, because one that is
    /// flashed would win over one that is loaded.
    /// </summary>
    internal static class Program
    {
        // The application's last assembly has this type, with Start(bool isSecondSlot, bool isTrial).
        private const string EntryType = "Ceibo.Updatable.Program";
        private const string EntryMethod = "Start";

        // A fault that returns at every start must not wear out the flash.
        private const int RetryMs = 45_000;
        private const int RebootHandlersLimitMs = 2000;

        public static void Main()
        {
            Launch launch = null;
            string reason = FailureReason.LoadFailed;
            try
            {
                launch = Launch.Choose(new FlashFiles()) ?? throw new InvalidOperationException("no slot holds a whole application");
                Console.WriteLine("Loading " + launch.Slot.ApplicationFile + (launch.IsTrial ? " on trial." : "."));
                if (launch.IsTrial)
                {
                    new Thread(() => LimitTrial(launch)).Start();
                }

                Assembly last = null;
                foreach (byte[] assembly in launch.TakeAssemblies())
                {
                    last = Assembly.Load(assembly);
                }

                MethodInfo start = last.GetType(EntryType).GetMethod(EntryMethod);
                reason = FailureReason.Crashed;
                start.Invoke(null, new object[] { launch.Slot.IsSecond, launch.IsTrial });
            }
            catch (Exception error)
            {
                Console.WriteLine("The loader failed: " + error.Message);
                if (launch != null && launch.GiveUp(reason + " " + error.GetType().Name))
                {
                    Restart();
                }
            }
            finally
            {
                // Nothing can be unloaded, so only a restart can try again. The runtime would wait for a debugger for ever.
                Thread.Sleep(RetryMs);
                Restart();
            }
        }

        private static void LimitTrial(Launch launch)
        {
            Thread.Sleep(Launch.TrialLimitMs);
            if (launch.GiveUp(FailureReason.Hung))
            {
                Restart();
            }
        }

        private static void Restart() => Power.RebootDevice(RebootHandlersLimitMs);
    }
}
