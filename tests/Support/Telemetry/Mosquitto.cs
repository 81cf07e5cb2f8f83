namespace SnowRadar.TestSupport;

internal static class Mosquitto
{
    /// <summary>Debian's broker on 127.0.0.1, with its default queue limits.</summary>
    public static async Task<Child> StartAsync(TempFolder folder, int port, string more = "allow_anonymous true")
    {
        var broker = new Child(
            ExternalProgram.Require("mosquitto"),
            "-c",
            folder.Write(
                "mosquitto.conf",
                $"user {Environment.UserName}\nlistener {port} 127.0.0.1\nset_tcp_nodelay true\n{more}\n"
            )
        );
        await Child.ListeningAsync(port);
        return broker;
    }
}
