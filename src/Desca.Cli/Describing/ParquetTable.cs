using System.Text;
using Parquet;
using Parquet.Schema;

namespace Desca.Cli;

/// <summary>Streams descriptors into a Parquet table with the columns file, x, y and features.</summary>
internal sealed class ParquetTable
{
    private const int ValuesPerGroup = 4 << 20;

    private readonly DataField<string> _file = new("file", nullable: false);
    private readonly DataField<int> _x = new("x"), _y = new("y");
    private readonly DataField<float> _feature = new("element");
    private readonly ParquetWriter _writer;
    private readonly int _length;

    // The rows of the next group. Small images share one, since readers pay for each group.
    private readonly List<string> _files = [];
    private readonly int[] _xs, _ys, _definitions, _repetitions;
    private readonly float[] _features;
    private string _leastName = "", _greatestName = "";

    public ParquetTable(Stream stream, int length)
    {
        int rowsPerGroup = Math.Max(1, ValuesPerGroup / length);
        (_length, _xs, _ys, _features) = (length, new int[rowsPerGroup], new int[rowsPerGroup], new float[rowsPerGroup * length]);

        // Level 0 starts a row's list, and level 1 continues it.
        _repetitions = new int[_features.Length];
        for (int row = 0; row < rowsPerGroup; row++)
        {
            _repetitions.AsSpan(row * length + 1, length - 1).Fill(1);
        }

        var schema = new ParquetSchema(_file, _x, _y, new ListField("features", _feature));
        _definitions = [.. Enumerable.Repeat(_feature.MaxDefinitionLevel, _features.Length)];

        // Descriptors hardly compress.
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.None };
        _writer = ParquetWriter.CreateAsync(schema, stream, options).GetAwaiter().GetResult();
    }

    public long RowCount { get; private set; }

    public void Append(string file, DescriptorBand band, int stride)
    {
        if (_files.Count > 0 && !(SortsAlike(file, _leastName) && SortsAlike(file, _greatestName)))
        {
            WriteGroupAsync().GetAwaiter().GetResult();
        }

        for (int row = 0; row < band.Rows; row++)
        {
            for (int column = 0; column < band.Columns; column++, RowCount++)
            {
                int index = _files.Count;
                _leastName = index == 0 || string.CompareOrdinal(file, _leastName) < 0 ? file : _leastName;
                _greatestName = index == 0 || string.CompareOrdinal(file, _greatestName) > 0 ? file : _greatestName;
                _files.Add(file);
                (_xs[index], _ys[index]) = (column * stride, (band.FirstRow + row) * stride);
                band[column, row].CopyTo(_features.AsSpan(index * _length));
                if (_files.Count == _xs.Length)
                {
                    WriteGroupAsync().GetAwaiter().GetResult();
                }
            }
        }
    }

    /// <summary>Writes the last rows and the footer.</summary>
    public void Finish()
    {
        if (_files.Count > 0)
        {
            WriteGroupAsync().GetAwaiter().GetResult();
        }

        _writer.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    /// <summary>
    /// Readers skip a group by its least and greatest name in UTF-8, which Parquet.Net picks in UTF-16. The two orders differ
    /// for an emoji beside a full-width letter, so such names do not share a group.
    /// </summary>
    private static bool SortsAlike(string a, string b) =>
        Math.Sign(string.CompareOrdinal(a, b))
        == Math.Sign(Encoding.UTF8.GetBytes(a).SequenceCompareTo(Encoding.UTF8.GetBytes(b)));

    private async Task WriteGroupAsync()
    {
        int rows = _files.Count, values = rows * _length;

        // Disposing a group after a failed write would hide the cause behind a complaint about missing columns.
        ParquetRowGroupWriter group = _writer.CreateRowGroup();
        await group.WriteAsync(_file, _files);
        await group.WriteAsync<int>(_x, _xs.AsMemory(0, rows));
        await group.WriteAsync<int>(_y, _ys.AsMemory(0, rows));
        await group.WriteAllPartsAsync<float>(
            _feature, _features.AsMemory(0, values), _definitions.AsMemory(0, values), _repetitions.AsMemory(0, values), default);
        group.Dispose();
        _files.Clear();
    }
}
