using System.Runtime.CompilerServices;
using SnowRadar.Telemetry.Messages;

// These were released in this assembly. Programs compiled against it find them through these lines.
[assembly: TypeForwardedTo(typeof(Ack))]
[assembly: TypeForwardedTo(typeof(Batch))]
[assembly: TypeForwardedTo(typeof(Channel))]
[assembly: TypeForwardedTo(typeof(Command))]
[assembly: TypeForwardedTo(typeof(CommandAction))]
[assembly: TypeForwardedTo(typeof(EventRecord))]
[assembly: TypeForwardedTo(typeof(FilePiece))]
[assembly: TypeForwardedTo(typeof(Flag))]
[assembly: TypeForwardedTo(typeof(HealthRecord))]
[assembly: TypeForwardedTo(typeof(MessageJson))]
[assembly: TypeForwardedTo(typeof(NodeName))]
[assembly: TypeForwardedTo(typeof(NodeRecord))]
[assembly: TypeForwardedTo(typeof(ProfileRecord))]
[assembly: TypeForwardedTo(typeof(RecordJson))]
[assembly: TypeForwardedTo(typeof(Reply))]
[assembly: TypeForwardedTo(typeof(ResultRecord))]
[assembly: TypeForwardedTo(typeof(Severity))]
[assembly: TypeForwardedTo(typeof(Topics))]
