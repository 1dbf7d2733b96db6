using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace LoopBench.Records;

/// <summary>
/// One connection to a history database. The SQL is what SQLite and PostgreSQL both speak, and every value is a
/// parameter.
/// </summary>
internal sealed class Database : IDisposable
{
    /// <summary>
    /// Each entry takes the schema from the version before it to its own. Released entries never change.
    /// </summary>
    private static readonly string[] Migrations =
    [
        """
            CREATE TABLE runs (
                id {text} PRIMARY KEY, started BIGINT NOT NULL, ended BIGINT NOT NULL,
                serial TEXT NOT NULL, serial_key {text} NOT NULL, board TEXT NOT NULL,
                verdict TEXT NOT NULL, compliance TEXT,
                marginal INTEGER NOT NULL, simulated INTEGER NOT NULL, worst_margin DOUBLE PRECISION,
                sequence TEXT NOT NULL, operator TEXT NOT NULL, notes TEXT NOT NULL,
                station TEXT NOT NULL, folder TEXT NOT NULL, shared_with TEXT NOT NULL DEFAULT '');
            CREATE INDEX runs_by_time ON runs (started, id);
            CREATE INDEX runs_by_serial ON runs (serial_key, started, id);
            CREATE INDEX runs_by_board ON runs (board, started, id);
            CREATE INDEX runs_by_verdict ON runs (verdict, started, id);
            CREATE INDEX runs_by_sharing ON runs (shared_with);
            CREATE TABLE results (
                run_id {text} NOT NULL, position INTEGER NOT NULL, id TEXT NOT NULL, title TEXT NOT NULL,
                verdict TEXT NOT NULL, margin DOUBLE PRECISION, PRIMARY KEY (run_id, position));
            """,
        """
            ALTER TABLE runs ADD COLUMN lot TEXT NOT NULL DEFAULT '';
            ALTER TABLE runs ADD COLUMN retest INTEGER NOT NULL DEFAULT 0;
            """,
    ];

    private readonly DbConnection _connection;
    private DbTransaction? _transaction;

    private Database(DbConnection connection)
    {
        _connection = connection;
        try
        {
            connection.Open();
            Migrate();
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    private bool IsShared => _connection is NpgsqlConnection;

    public static Database Sqlite(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        return new Database(
            new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString())
        );
    }

    public static Database PostgreSql(string connectionString) => new(new NpgsqlConnection(connectionString));

    /// <summary>Fills in short time-outs, so that a server that is down never holds a station up.</summary>
    public static NpgsqlConnectionStringBuilder Settings(string connectionString)
    {
        try
        {
            var given = new DbConnectionStringBuilder { ConnectionString = connectionString };
            var settings = new NpgsqlConnectionStringBuilder(connectionString) { Pooling = false };
            settings.Timeout = given.ContainsKey("Timeout") ? settings.Timeout : 3;
            settings.GssEncryptionMode = given.ContainsKey("GSS Encryption Mode")
                ? settings.GssEncryptionMode
                : GssEncryptionMode.Disable;
            return settings.Host is { Length: > 0 } ? settings : throw new FormatException();
        }
        catch (Exception e)
            when (e is ArgumentException or FormatException or KeyNotFoundException or InvalidCastException)
        {
            // The text is not repeated, as it may hold a password.
            throw new InputException(
                "The database's connection string is not understood. Write it like "
                    + "'Host=db.example;Database=loopbench;Username=station;Password=...'."
            );
        }
    }

    /// <summary>Whether an exception only says that a database cannot be used just now.</summary>
    public static bool IsOutage(Exception e) =>
        e
            is DbException
                or IOException
                or TimeoutException
                or UnauthorizedAccessException
                or System.Net.Sockets.SocketException
                or InvalidOperationException;

    /// <param name="values">For @0, @1 and so on.</param>
    public int Execute(string sql, params object?[] values)
    {
        using var command = Command(sql, values);
        return command.ExecuteNonQuery();
    }

    public List<T> Query<T>(string sql, Func<DbDataReader, T> read, params object?[] values)
    {
        using var command = Command(sql, values);
        using var reader = command.ExecuteReader();
        var rows = new List<T>();
        while (reader.Read())
            rows.Add(read(reader));
        return rows;
    }

    public void InTransaction(Action work)
    {
        using (_transaction = _connection.BeginTransaction())
        {
            work();
            _transaction.Commit();
        }
        _transaction = null;
    }

    public void Dispose() => _connection.Dispose();

    private DbCommand Command(string sql, object?[] values)
    {
        var command = _connection.CreateCommand();
        (command.CommandText, command.Transaction) = (sql.Replace("@", "@p", StringComparison.Ordinal), _transaction);
        foreach (var (i, value) in values.Index())
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = (Invariant($"@p{i}"), value ?? DBNull.Value);
            command.Parameters.Add(parameter);
        }
        return command;
    }

    private int Version() =>
        Query(
            IsShared
                ? "SELECT 1 FROM pg_tables WHERE tablename = 'loopbench_schema' AND schemaname = current_schema()"
                : "SELECT 1 FROM sqlite_master WHERE name = 'loopbench_schema'",
            _ => 0
        ).Count == 0
            ? 0
            : Query("SELECT MAX(version) FROM loopbench_schema", row => row.GetInt32(0))[0];

    private void Migrate()
    {
        var version = Version();
        if (version > Migrations.Length)
            throw new InputException("The history database was made by a later LoopBench. Update this one.");
        if (version == Migrations.Length)
            return;
        InTransaction(() =>
        {
            // Several stations may start at once. SQLite's own transaction already shuts the others out.
            if (IsShared)
                Execute("SELECT pg_advisory_xact_lock(7044)");
            for (var next = Version(); next < Migrations.Length; next++)
            {
                Execute(
                    Migrations[next]
                        .Replace("{text}", IsShared ? "TEXT COLLATE \"C\"" : "TEXT", StringComparison.Ordinal)
                );
                Execute("CREATE TABLE IF NOT EXISTS loopbench_schema (version INTEGER NOT NULL)");
                Execute("INSERT INTO loopbench_schema VALUES (@0)", next + 1);
            }
        });
    }
}
