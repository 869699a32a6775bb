using System.Text;
using Ceibo.Board;
using Ceibo.Flashing.Images;
using Ceibo.Json;
using Ceibo.Simulation;
using Ceibo.Simulation.Updates;
using Ceibo.Tests.Delivery;
using Ceibo.Update;
using Ceibo.Update.Loading;
using Ceibo.Update.Packages;

namespace Ceibo.Tests.Updates;

[TestClass]
public class PackageRefusalTests
{
    private readonly Site site = new();
    private readonly SimulatedLoader loader;

    public PackageRefusalTests()
    {
        loader = new SimulatedLoader(site.Rig);
        site.Online().Rig.PollIntervalMs = 250;
    }

    [TestMethod]
    public void A_package_that_is_not_for_this_gateway_is_refused_with_its_reason_before_anything_is_written()
    {
        var release = MadeUpImages.Release("1.1.0");
        AssertRefused(release.Pack("another", loader.Key), "meant for another gateway");
        AssertRefused(release.Pack(loader.GatewayName, new byte[UpdateKey.Bytes]), "tag is wrong");
        AssertRefused(loader.Pack("0.9.9"), "0.9.9, which is not newer than 1.0.0");
        AssertRefused(
            MadeUpImages.Release("1.1.0", networkVersion: "1.11.61.0").Pack(loader.GatewayName, loader.Key),
            "it needs System.Net 1.11.61.0, and the board has 1.11.60.0");
        byte[] huge = new byte[(PackageHeader.SlotKb * 1024) + 1];
        AssertRefused(new Package(PackageHeader.Sign(loader.GatewayName, release.Version, [], huge, loader.Key), huge), "larger than");

        site.Rig.Files.Delete("update-key.a");
        AssertRefused(loader.Pack("1.1.0"), "cannot read its update key");
    }

    [TestMethod]
    public void A_recorded_package_cannot_be_replayed_over_its_own_version_or_a_later_one()
    {
        var recorded = loader.Pack("1.1.0");
        loader.Update(recorded);
        Assert.Contains("not newer than 1.1.0", Send("""{"step":"offer"}""", recorded.Header.Bytes));

        loader.Update(loader.Pack("1.2.0"));
        Assert.Contains("not newer than 1.2.0", Send("""{"step":"offer"}""", recorded.Header.Bytes));
    }

    [TestMethod]
    public void No_bit_of_a_header_can_be_changed_and_none_can_be_cut_off()
    {
        var admission = new Admission(loader.GatewayName, new ReleaseNumber(new Version(1, 0, 0)), loader, site.Rig.Files);
        byte[] header = loader.Pack("1.1.0").Header.Bytes;
        Assert.AreEqual("1.1.0", admission.Check(header).Version.ToString());

        for (int bit = 0; bit < header.Length * 8; bit++)
        {
            byte[] altered = [.. header];
            altered[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.ThrowsExactly<BadInputException>(() => admission.Check(altered));
            Assert.ThrowsExactly<BadInputException>(() => admission.Check(header[..(bit / 8)]));
        }
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(8499)]
    public void An_altered_application_under_a_true_header_is_never_started(int at)
    {
        var package = loader.Pack("1.1.0");
        byte[] altered = [.. package.Application];
        altered[at] ^= 1;

        AssertRefused(package with { Application = altered }, "does not match its tag: it was altered or damaged");
    }

    [TestMethod]
    public void Steps_out_of_turn_are_passed_over_and_malformed_ones_are_refused()
    {
        var package = loader.Pack("1.1.0");
        string Step(string step, int offset) => $$"""{"step":"{{step}}","package":{{package.Header.Id}},"offset":{{offset}}}""";
        Assert.Contains("\"idle\"", Send(Step("piece", 0), [1]));
        Assert.Contains("not an update package", Send("""{"step":"offer"}""", []));
        Assert.Contains("step cannot be", Send("""{"step":"ofer"}""", []));
        Send("""{"step":"offer"}""", package.Header.Bytes);

        Assert.Contains("\"received\":0", Send(Step("piece", 1), [1]));
        Assert.Contains("\"received\":0", Send("""{"step":"piece","package":1,"offset":0}""", [1]));
        Assert.Contains("\"received\":0", Send(Step("install", 0), []));
        Assert.Contains("\"received\":3", Send(Step("piece", 0), package.Application[..3]));
        Assert.Contains("\"received\":3", Send(Step("piece", 0), package.Application[..3]));
        Assert.Contains("too large", Send(Step("piece", 3), new byte[UpdateRequest.MaxPieceBytes + 1]));
        Assert.IsTrue(loader.Update(package).Succeeded);
    }

    [TestMethod]
    public void A_full_flash_refuses_the_update_and_leaves_the_gateway_as_it_was()
    {
        site.Volume.CapacityBlocks = site.Volume.UsedBlocks + 1;

        var outcome = loader.Update(loader.Pack("1.1.0"));
        site.CutPower();

        Assert.Contains("Flash is full or failing", outcome.Message);
        Assert.AreEqual("1.0.0 1.0.0", string.Join(' ', loader.Started));
    }

    [TestMethod]
    public void The_key_is_in_no_package_message_or_log_line()
    {
        var package = loader.Pack("1.1.0");
        loader.Update(package);
        site.Rig.Request("config");

        byte[][] sent = [package.Header.Bytes, package.Application, Encoding.UTF8.GetBytes(site.Rig.Log.ToString()!)];
        string seen = Encoding.Latin1.GetString(
            [.. sent.Concat(site.Rig.Broker.Publications.Select(message => message.Payload)).SelectMany(bytes => bytes)]);
        Assert.Contains("passed its trial", seen);
        foreach (string form in (string[])
        [
            Encoding.Latin1.GetString(loader.Key), Convert.ToHexString(loader.Key), Convert.ToBase64String(loader.Key),
        ])
        {
            Assert.DoesNotContain(form, seen, StringComparison.OrdinalIgnoreCase);
        }
    }

    // These files were made from the description in docs/formats.md, with none of the project's code.
    [TestMethod]
    public void The_files_of_the_first_loader_keep_their_meaning()
    {
        var files = new MemoryFileStore();
        foreach (string path in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Fixtures", "loader-1")))
        {
            files.Write(Path.GetFileName(path), File.ReadAllBytes(path), (int)new FileInfo(path).Length);
        }

        var launch = Launch.Choose(files);
        Assert.IsTrue(launch.Slot.IsSecond && !launch.IsTrial);
        Assert.AreEqual(2, ((byte[])launch.TakeAssemblies()[0]!)[^1]);
        Assert.AreEqual("crashed NullReferenceException", Rollback.ReadFailure(files, files.List(), launch.Slot.Other));
        Assert.AreEqual(2048, VolumeRecord.ReadKb(files));

        var header = new PackageHeader(files.Read("app-a.head"));
        Assert.AreEqual("hill 0.3.1 mscorlib 1.17.11.0", $"{header.Gateway} {header.Version} {header.Libraries.Single()}");
        Assert.IsTrue(header.IsSignedWith(UpdateKey.Read(files)));
    }

    private string Send(string json, byte[] attachment)
    {
        site.Rig.Broker.Send(site.Rig.Prefix + "request/update", [.. Encoding.UTF8.GetBytes(json), 0, .. attachment]);
        return Encoding.UTF8.GetString(site.Rig.RunUntilPublished("response/update").Payload);
    }

    private void AssertRefused(Package package, string reason)
    {
        var outcome = loader.Update(package);

        Assert.IsFalse(outcome.Succeeded);
        Assert.Contains(reason, outcome.Message);
        Assert.HasCount(1, loader.Started);
        Assert.IsEmpty(site.Files("app-b"));
    }
}
