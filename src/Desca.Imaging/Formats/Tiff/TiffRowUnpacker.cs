using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>Turns a row as LibTiff decodes it into whole samples of a <see cref="SampleType"/>.</summary>
internal sealed class TiffRowUnpacker
{
    private readonly SampleType _type;
    private readonly int _bits, _samplesPerPixel;
    private readonly bool _isSwapped, _hasDifferences;
    private readonly byte[] _widened;

    public TiffRowUnpacker(TiffSession tiff, SampleType type, int bits, int samplesPerRow, int samplesPerPixel)
    {
        (_type, _bits, _samplesPerPixel) = (type, bits, samplesPerPixel);
        _widened = new byte[checked(samplesPerRow * type.Bytes())];

        // The floating-point predictor stores the bytes of a sample apart, in one order for all files.
        var predictor = (Predictor)tiff.Get(TiffTag.PREDICTOR, (int)Predictor.NONE);
        _isSwapped = tiff.HasSwappedSamples && bits is 16 or 24 or 32 or 64 && predictor != Predictor.FLOATINGPOINT;

        // LibTiff would add up differences only up to 32 bits, and before our swap.
        _hasDifferences = predictor == Predictor.HORIZONTAL && bits is 16 or 32 or 64;
        if (_hasDifferences)
        {
            tiff.File.SetField(TiffTag.PREDICTOR, Predictor.NONE);
        }
    }

    public Span<byte> Unpack(Span<byte> row)
    {
        if (_isSwapped)
        {
            ByteOrder.Swap(row, _bits / 8);
        }

        switch (_hasDifferences ? _bits : 0)
        {
            case 16:
                AddUpDifferences<ushort>(row);
                break;
            case 32:
                AddUpDifferences<uint>(row);
                break;
            case 64:
                AddUpDifferences<ulong>(row);
                break;
        }

        if (_bits == 8 * _type.Bytes())
        {
            return row;
        }

        if (_type.IsFloat())
        {
            TensorPrimitives.ConvertToSingle(
                MemoryMarshal.Cast<byte, Half>(row), MemoryMarshal.Cast<byte, float>(_widened.AsSpan()));
        }
        else
        {
            WidenBits(row);
        }

        return _widened;
    }

    private void AddUpDifferences<T>(Span<byte> row)
        where T : unmanaged, IBinaryInteger<T>
    {
        Span<T> samples = MemoryMarshal.Cast<byte, T>(row);
        for (int i = _samplesPerPixel; i < samples.Length; i++)
        {
            samples[i] += samples[i - _samplesPerPixel];
        }
    }

    private void WidenBits(Span<byte> row)
    {
        // Odd depths are packed from the highest bit down, except that LibTiff puts 24 bits into the machine's order.
        if (_bits == 24)
        {
            ByteOrder.Convert(row, 3, isLittleEndian: false);
        }

        int size = _type.Bytes(), next = 0, available = 0;
        UInt128 reservoir = 0;
        for (int offset = 0; offset < _widened.Length; offset += size)
        {
            for (; available < _bits; available += 8)
            {
                reservoir = reservoir << 8 | row[next++];
            }

            available -= _bits;
            long highAligned = (long)(reservoir >> available) << (64 - _bits);
            long sample = _type.IsSigned() ? highAligned >> (64 - _bits) : highAligned >>> (64 - _bits);
            for (int i = 0; i < size; i++)
            {
                _widened[offset + i] = (byte)(sample >> (8 * i));
            }
        }

        ByteOrder.Convert(_widened, size, isLittleEndian: true);
    }
}
