using System.Net;
using Ceibo.Watch;
using Ceibo.Watch.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Ceibo.Tools.Tests.Watch;

/// <summary>The page served to a phone with <c>--http-address</c>. No socket is opened, so that tests stay on loopback.</summary>
[TestClass]
public sealed class NetworkAddressTests
{
    [TestMethod]
    [DataRow("192.0.2.7", "192.0.2.7:8080", true)]
    [DataRow("::ffff:192.0.2.7", "192.0.2.7:8080", true)]
    [DataRow("2001:db8::7", "[2001:db8::7]:8080", true)]
    [DataRow("192.0.2.7", "192.0.2.8:8080", false)]
    [DataRow("192.0.2.7", "site.example:8080", false)]
    public async Task The_page_answers_only_to_the_address_on_which_it_was_reached(string reached, string host, bool answered)
    {
        await using var services = new ServiceCollection().AddLogging().BuildServiceProvider();
        var context = new DefaultHttpContext { RequestServices = services };
        context.Connection.LocalIpAddress = IPAddress.Parse(reached);
        context.Request.Host = new HostString(host);
        var passed = false;

        await new RequestGuard(anyHostName: false).InvokeAsync(context, _ =>
        {
            passed = true;
            return Task.CompletedTask;
        });

        Assert.AreEqual(answered, passed);
    }

    [TestMethod]
    [DataRow("127.0.0.1", true)]
    [DataRow("::1", true)]
    [DataRow("::ffff:127.0.0.1", true)]
    [DataRow("192.0.2.9", false)]
    public void With_no_accounts_another_machine_may_run_a_range_test_and_no_more(string visitor, bool mayOperate)
    {
        using var sessions = new Sessions(accounts: null);
        var context = new DefaultHttpContext { Connection = { RemoteIpAddress = IPAddress.Parse(visitor) } };

        Assert.AreEqual(mayOperate ? Rights.Operate : Rights.RangeTest, sessions.Identify(context)?.Rights);
    }

    [TestMethod]
    [DataRow("http://0.0.0.0:8080", "http://localhost:8080/")]
    [DataRow("http://[::]:8080", "http://localhost:8080/")]
    [DataRow("http://192.0.2.7:8080", "http://192.0.2.7:8080/")]
    public void The_address_that_is_printed_can_be_opened(string listening, string printed) =>
        Assert.AreEqual(printed, WatchServer.Openable(new Uri(listening)).ToString());
}
