// A small stand-in for Kaitai's C# runtime, with what the tests of kstest need.
using System;
using System.IO;
using System.IO.Compression;
using System.Linq;

namespace Kaitai
{
    public class KaitaiStream : IDisposable
    {
        private readonly byte[] data;
        private int bits;
        private int bitCount;

        public KaitaiStream(string file) : this(File.ReadAllBytes(file)) { }
        public KaitaiStream(byte[] bytes) { data = bytes; }
        public void Dispose() { }

        public long Pos { get; private set; }
        public long Size => data.Length;
        public bool IsEof => Pos >= Size && bitCount == 0;

        public void AlignToByte() { bitCount = 0; }

        public void Seek(long position)
        {
            AlignToByte();
            Pos = position;
        }

        public byte[] ReadBytes(long count)
        {
            if (count < 0) throw new ArgumentOutOfRangeException(nameof(count));
            if (count > 0 && count > Size - Pos) throw new EndOfStreamException($"{count} bytes are not left at {Pos}");
            var bytes = new byte[count];
            if (count > 0) Array.Copy(data, Pos, bytes, 0, count);
            Seek(Pos + count);
            return bytes;
        }

        public byte[] ReadBytes(ulong count) => ReadBytes(checked((long) count));
        public byte[] ReadBytesFull() => ReadBytes(Math.Max(0, Size - Pos));

        public byte[] ReadBytesTerm(byte terminator, bool include, bool consume, bool eosError) =>
            ReadBytesTermMulti(new[] { terminator }, include, consume, eosError);

        public byte[] ReadBytesTermMulti(byte[] terminator, bool include, bool consume, bool eosError)
        {
            long start = Pos;
            long end = Find(data, start, terminator);
            if (end < 0 && eosError) throw new EndOfStreamException("the terminator is missing");
            if (end < 0) return ReadBytesFull();
            byte[] bytes = ReadBytes(end - start + (include ? terminator.Length : 0));
            Seek(end + (consume ? terminator.Length : 0));
            return bytes;
        }

        private static long Find(byte[] bytes, long start, byte[] terminator)
        {
            for (long at = start; at + terminator.Length <= bytes.Length; at += terminator.Length)
            {
                if (terminator.Where((item, index) => bytes[at + index] != item).Count() == 0) return at;
            }
            return -1;
        }

        private ulong Big(int width) => ReadBytes(width).Aggregate(0UL, (sum, item) => sum << 8 | item);
        private ulong Little(int width) => Enumerable.Reverse(ReadBytes(width)).Aggregate(0UL, (sum, item) => sum << 8 | item);

        public byte ReadU1() => (byte) Big(1);
        public sbyte ReadS1() => (sbyte) Big(1);
        public ushort ReadU2be() => (ushort) Big(2);
        public ushort ReadU2le() => (ushort) Little(2);
        public short ReadS2be() => (short) Big(2);
        public short ReadS2le() => (short) Little(2);
        public uint ReadU4be() => (uint) Big(4);
        public uint ReadU4le() => (uint) Little(4);
        public int ReadS4be() => (int) Big(4);
        public int ReadS4le() => (int) Little(4);
        public ulong ReadU8be() => Big(8);
        public ulong ReadU8le() => Little(8);
        public long ReadS8be() => (long) Big(8);
        public long ReadS8le() => (long) Little(8);
        public float ReadF4be() => BitConverter.ToSingle(BitConverter.GetBytes(ReadU4be()), 0);
        public float ReadF4le() => BitConverter.ToSingle(BitConverter.GetBytes(ReadU4le()), 0);
        public double ReadF8be() => BitConverter.Int64BitsToDouble(ReadS8be());
        public double ReadF8le() => BitConverter.Int64BitsToDouble(ReadS8le());

        private ulong ReadBit(bool highestFirst)
        {
            if (bitCount == 0)
            {
                bits = ReadU1();
                bitCount = 8;
            }
            bitCount--;
            return (ulong) (bits >> (highestFirst ? bitCount : 7 - bitCount) & 1);
        }

        public ulong ReadBitsIntBe(int count) => Enumerable.Range(0, count).Aggregate(0UL, (sum, _) => sum << 1 | ReadBit(true));
        public ulong ReadBitsIntLe(int count) => Enumerable.Range(0, count).Aggregate(0UL, (sum, at) => sum | ReadBit(false) << at);

        public byte[] ProcessXor(byte[] bytes, int key) => ProcessXor(bytes, new[] { (byte) key });
        public byte[] ProcessXor(byte[] bytes, byte[] key) => bytes.Select((item, at) => (byte) (item ^ key[at % key.Length])).ToArray();

        public byte[] ProcessRotateLeft(byte[] bytes, int amount, int groupSize) =>
            bytes.Select(item => (byte) (item << Mod(amount, 8) | item >> 8 - Mod(amount, 8))).ToArray();

        public byte[] ProcessZlib(byte[] bytes)
        {
            var inflated = new MemoryStream();
            new DeflateStream(new MemoryStream(bytes, 2, bytes.Length - 2), CompressionMode.Decompress).CopyTo(inflated);
            return inflated.ToArray();
        }

        public static byte[] BytesStripRight(byte[] bytes, byte padding) =>
            bytes.Take(Array.FindLastIndex(bytes, item => item != padding) + 1).ToArray();

        public static byte[] BytesTerminate(byte[] bytes, byte terminator, bool include) =>
            BytesTerminateMulti(bytes, new[] { terminator }, include);

        public static byte[] BytesTerminateMulti(byte[] bytes, byte[] terminator, bool include) =>
            new KaitaiStream(bytes).ReadBytesTermMulti(terminator, include, true, false);

        public static int ByteArrayCompare(byte[] left, byte[] right) =>
            left.Zip(right, (a, b) => a - b).Concat(new[] { left.Length - right.Length }).FirstOrDefault(step => step != 0);

        public static int Mod(int dividend, int divisor) => (int) Mod((long) dividend, divisor);
        public static long Mod(long dividend, long divisor) => (dividend % divisor + divisor) % divisor;
        public static string StringReverse(string text) => new string(Enumerable.Reverse(text).ToArray());
    }
}
