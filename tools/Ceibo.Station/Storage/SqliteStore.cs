using Ceibo.Common;
using Microsoft.Data.Sqlite;

namespace Ceibo.Station.Storage;

/// <summary>A history in one file, for one station. Its write-ahead log lets other programs read while the station writes.</summary>
internal sealed class SqliteStore : Store
{
    public const string FileName = "history.db";

    private const string LockName = "history.lock";
    private const int LongestLogBytes = 64 << 20;

    private readonly string folder;
    private readonly string file;
    private readonly bool readOnly;
    private FileStream? place;

    public SqliteStore(string path, bool readOnly)
    {
        this.readOnly = readOnly;

        // A backup is a history too, and can be read where it lies.
        file = readOnly && File.Exists(path) ? path : Path.Combine(path, FileName);
        folder = path;
        if (readOnly && !File.Exists(file))
        {
            throw new InputException($"There is no history in '{path}'. Name the folder that 'ceibo watch --data' was given.");
        }

        if (!readOnly && (File.Exists(path) || string.IsNullOrWhiteSpace(path)))
        {
            throw new InputException($"--data takes a folder, and '{path}' is not one. A backup goes into a folder as {FileName}.");
        }
    }

    public override string Description => file;

    /// <summary>Whether this is the history, or its log, in a folder that a station has used.</summary>
    public static bool IsStationFile(string path) => Path.GetFileName(path) is FileName or $"{FileName}-wal" or $"{FileName}-shm"
        && File.Exists(Path.Combine(Path.GetDirectoryName(path) ?? "", LockName));

    /// <summary>Takes the lock that a running station holds on its folder, or returns null when one does.</summary>
    public static FileStream? TryLock(string folder)
    {
        var path = Path.Combine(folder, LockName);
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }

    public override long SizeBytes() => Read(sql =>
        sql.Whole("SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size") ?? 0);

    public override void BackUp(string path) => Read(sql => sql.Execute("VACUUM INTO $1", Path.GetFullPath(path)));

    public override bool HasSchema(Sql sql) => sql.Whole("SELECT count(*) FROM sqlite_master WHERE name = 'facts'") == 1;

    public override string Script(Migration step) => step.Both
        .Replace("{id}", "INTEGER PRIMARY KEY AUTOINCREMENT", StringComparison.Ordinal)
        .Replace("{clustered}", "WITHOUT ROWID", StringComparison.Ordinal);

    public override void Dispose()
    {
        base.Dispose();
        place?.Dispose();
    }

    protected override Sql Connect()
    {
        // A pooled connection would keep a failed transaction open, and hold the file after the station has stopped.
        var connection = new SqliteConnection(new SqliteConnectionStringBuilder
        {
            DataSource = Path.GetFullPath(file),
            Mode = readOnly ? SqliteOpenMode.ReadOnly : SqliteOpenMode.ReadWriteCreate,
            Pooling = false,
        }.ToString());
        var sql = new Sql(connection);
        try
        {
            connection.Open();

            // FULL, because the broker forgets an event once it is acknowledged, and a power cut must not undo its commit.
            sql.Execute($"PRAGMA synchronous = FULL; PRAGMA journal_size_limit = {LongestLogBytes}");
            return sql;
        }
        catch
        {
            sql.Dispose();
            throw;
        }
    }

    protected override void Begin(Sql sql) => sql.Execute("BEGIN IMMEDIATE");

    protected override void TakePlace(string? stationName)
    {
        Directory.CreateDirectory(folder);
        place = TryLock(folder) ?? throw new FailureException($"Another 'ceibo watch' is using {folder}. Stop it, or name another folder.");
        StationId = stationName is null ? "" : $"-{stationName}";
        Read(sql => sql.Text("PRAGMA journal_mode = WAL"));
    }
}
