using Ceibo.Common;
using Ceibo.Desktop.Files;
using Ceibo.TestSupport;

namespace Ceibo.EndToEnd.Tests.Desktop;

[TestClass]
public sealed class FolderFileStoreTests
{
    [TestMethod]
    public void Files_are_written_added_to_replaced_and_deleted_and_outlive_the_store()
    {
        using var folder = new TempFolder();
        using (var store = new FolderFileStore(folder.Path))
        {
            Assert.IsTrue(store.Append("a", [1, 2, 9], 2) && store.Append("a", [3], 1));
            Assert.IsTrue(store.Write("b", [4, 5, 6], 3) && store.Write("b", [7], 1));
            Assert.IsTrue(store.Write("c", [], 0) && store.Delete("c") && store.Delete("never"));
        }

        using var reopened = new FolderFileStore(folder.Path);

        CollectionAssert.AreEquivalent(new[] { "a", "b" }, reopened.List());
        CollectionAssert.AreEqual(new byte[] { 1, 2, 3 }, reopened.Read("a"));
        Assert.AreEqual((1, -1), (reopened.Length("b"), reopened.Length("c")));
        Assert.IsNull(reopened.Read("c"));
    }

    [TestMethod]
    public void A_failure_is_returned_and_a_name_cannot_leave_the_folder()
    {
        using var folder = new TempFolder();
        folder.Write("outside", "secret");
        using var store = new FolderFileStore(folder.PathOf("data"));
        Directory.CreateDirectory(folder.PathOf("data/in-the-way"));

        Assert.IsFalse(store.Write("in-the-way", [1], 1));
        Assert.IsNull(store.Read("../outside"));
        Assert.IsFalse(store.Delete("../outside"));
        Assert.Throws<InputException>(() => new FolderFileStore(folder.PathOf("outside")));
    }
}
