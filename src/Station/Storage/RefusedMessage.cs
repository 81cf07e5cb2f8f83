namespace SnowRadar.Station.Storage;

/// <summary>A message that is kept out of the data.</summary>
/// <param name="Reason">A stable name for counting: <c>malformed</c>, <c>oversized</c>, <c>misdated</c> or
/// <c>wrong_node</c>.</param>
/// <param name="Payload">Its first bytes.</param>
internal sealed record RefusedMessage(string Topic, string Reason, string Detail, byte[] Payload);
