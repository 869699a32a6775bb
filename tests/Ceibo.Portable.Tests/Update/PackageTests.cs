using System;
using Ceibo.Portable.Tests.Bench;
using Ceibo.Portable.Tests.Json;
using Ceibo.Storage;
using Ceibo.Update.Loading;
using Ceibo.Update.Packages;
#if NANOFRAMEWORK_1_0
using nanoFramework.TestFramework;
#else
using Microsoft.VisualStudio.TestTools.UnitTesting;
#endif

namespace Ceibo.Portable.Tests.Update
{
    [TestClass]
    public class PackageTests
    {
        [TestMethod]
        public void A_tag_is_the_same_on_the_board_as_on_a_computer()
        {
            byte[] bytes = Sign(2).Bytes;
            var header = new PackageHeader(bytes);

            // The last four bytes of the tag of Fixtures/loader-1/app-b.head in the gateway's tests.
            Assert.AreEqual(0x0C32CB8E, header.Id);
            Assert.AreEqual("hill 0.2.1 mscorlib 1.17.11.0", header.Gateway + " " + header.Version.ToString() + " " + header.Libraries[0]);
            Assert.IsTrue(header.IsSignedWith(Key()));
            Assert.IsFalse(header.IsSignedWith(new byte[UpdateKey.Bytes]));

            bytes[52] = 0xC3;
            JsonInput.AssertRefused("not an update package", () => new PackageHeader(bytes).IsSignedWith(Key()));
        }

        [TestMethod]
        public void Versions_are_ordered_by_their_numbers()
        {
            Assert.IsTrue(Number(1, 10, 0).IsNewerThan(Number(1, 9, 65535)));
            Assert.IsTrue(Number(40000, 0, 0).IsNewerThan(Number(1, 65535, 0)));
            Assert.IsFalse(Number(1, 2, 3).IsNewerThan(Number(1, 2, 3)));
            Assert.AreEqual("40000.0.65535", Number(40000, 0, 65535).ToString());
        }

        [TestMethod]
        public void The_loader_gives_a_trial_three_starts_and_passes_over_a_damaged_slot()
        {
            var files = new BenchFiles();
            var first = new Slot(false);
            Assert.IsNull(Launch.Choose(files));
            Store(files, first, 1);
            Store(files, first.Other, 2);
            Assert.AreEqual("1", Start(files));

            Slot.Mark(files, first.Other.TrialFile);
            Assert.AreEqual("2? 2? 2? 1", Start(files) + " " + Start(files) + " " + Start(files) + " " + Start(files));

            // A version that has failed its trial is no stand-in, and one that worked before is.
            Slot.Mark(files, first.ApplicationFile);
            Assert.IsNull(Launch.Choose(files));
            Slot.Mark(files, first.Other.PreviousFile);
            Assert.AreEqual("2", Start(files));
        }

        private static ReleaseNumber Number(int major, int minor, int build) => new ReleaseNumber(new Version(major, minor, build, 0));

        private static byte[] Key()
        {
            byte[] key = new byte[UpdateKey.Bytes];
            for (int i = 0; i < key.Length; i++)
            {
                key[i] = (byte)i;
            }

            return key;
        }

        // One assembly, whose last byte tells which.
        private static byte[] Application(int minor)
        {
            byte[] bytes = new byte[128];
            LittleEndian.Write(bytes, Launch.AssemblySizeAt, 4, bytes.Length);
            bytes[127] = (byte)minor;
            return bytes;
        }

        private static PackageHeader Sign(int minor) =>
            PackageHeader.Sign("hill", Number(0, minor, 1), new[] { "mscorlib 1.17.11.0" }, Application(minor), Key());

        private static void Store(BenchFiles files, Slot slot, int minor)
        {
            byte[] header = Sign(minor).Bytes;
            files.Write(slot.HeaderFile, header, header.Length);
            files.Write(slot.ApplicationFile, Application(minor), 128);
        }

        private static string Start(BenchFiles files)
        {
            Launch launch = Launch.Choose(files);
            return ((byte[])launch.TakeAssemblies()[0])[127].ToString() + (launch.IsTrial ? "?" : "");
        }
    }
}
