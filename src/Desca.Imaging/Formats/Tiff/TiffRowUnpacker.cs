using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace Desca;

/// <summary>Turns a row as LibTiff decodes it into whole samples of a <see cref="SampleType"/>.</summary>
internal sealed class TiffRowUnpacker
{
    private readonly SampleType _type;
    private readonly int _bits, _samplesPerPixel;
    private readonly bool _hasWideDifferences;
    private readonly byte[] _widened;

    public TiffRowUnpacker(TiffSession tiff, SampleType type, int bits, int samplesPerRow, int samplesPerPixel)
    {
        (_type, _bits, _samplesPerPixel) = (type, bits, samplesPerPixel);
        _widened = new byte[checked(samplesPerRow * type.Bytes())];

        // LibTiff undoes horizontal differences only up to 32 bits.
        _hasWideDifferences = bits == 64 && tiff.Get(TiffTag.PREDICTOR, 1) == (int)Predictor.HORIZONTAL;
        if (_hasWideDifferences)
        {
            tiff.File.SetField(TiffTag.PREDICTOR, Predictor.NONE);
        }
    }

    public Span<byte> Unpack(Span<byte> row)
    {
        if (_hasWideDifferences)
        {
            Span<long> samples = MemoryMarshal.Cast<byte, long>(row);
            for (int i = _samplesPerPixel; i < samples.Length; i++)
            {
                samples[i] += samples[i - _samplesPerPixel];
            }
        }

        if (_bits == 8 * _type.Bytes())
        {
            return row;
        }

        if (_type.IsFloat())
        {
            TensorPrimitives.ConvertToSingle(MemoryMarshal.Cast<byte, Half>(row), MemoryMarshal.Cast<byte, float>(_widened.AsSpan()));
        }
        else
        {
            WidenBits(row);
        }

        return _widened;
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
