using TestBench.Drivers.Rigs;

namespace TestBench.Tests.Drivers.Rigs;

internal sealed class RigSecretsTests
{
    [Test]
    public void Secrets_go_and_the_rest_stays()
    {
        string copy = RigSecrets.RemoveFrom(RigParser.Parse(
            """
            {
              // hunter2
              "certificate": { "signingKey": "hunter2.pem" },
              "command": ["./dut", "--token", "hunter2", "--password=hunter2", "--bypass", "on", "run --api-key 'hunter2 hunter2' -v"],
              "env": { "LICENCE": "hunter2" },
              "args": "driver=remote,secret=hunter2,rate=2e6",
              "urls": ["tcp://user:hunter2@127.0.0.1:5025", "Authorization: Bearer hunter2"],
              "baud": 921600
            }
            """,
            "rig.json"));

        Assert.That(copy, Does.Not.Contain("hunter2"));
        foreach (string kept in (string[])["./dut", "\"on\"", " -v", "LICENCE", "rate=2e6", "@127.0.0.1:5025", "921600"])
        {
            Assert.That(copy, Does.Contain(kept));
        }
    }
}
