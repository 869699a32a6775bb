using System;
using Ceibo.Update.Loading;

namespace Ceibo.Updatable
{
    /// <summary>
    /// Where the loader hands over. Installed loaders find this type and <see cref="Start"/> by name, so neither can change.
    /// </summary>
    public static class Program
    {
        public static void Start(bool isSecondSlot, bool isTrial) => Firmware.Program.Run(new Updates(new Slot(isSecondSlot), isTrial));

        /// <summary>The build makes an image only of a program, and this one is never started as such.</summary>
        public static void Main() => Console.WriteLine("This release is for the loader. Install it with ceibo flash.");
    }
}
