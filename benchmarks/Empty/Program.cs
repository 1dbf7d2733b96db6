// What `dotnet new console` does: the peer for start-up time.
Console.WriteLine("Hello");
