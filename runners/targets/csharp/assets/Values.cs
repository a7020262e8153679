using System;
using System.Collections;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Numerics;
using System.Text;

namespace Kstest
{
    /// <summary>
    /// Kaitai's operators and methods, with their documented meaning and without the runtime under test. Integers have
    /// any size, and strings count code points. A value of the wrong type, or an absent one, is an error.
    /// </summary>
    public abstract class Values
    {
        private const string DigitChars = "0123456789abcdefghijklmnopqrstuvwxyz";

        protected internal static bool IsInteger(object value) =>
            value is byte || value is ushort || value is uint || value is ulong
            || value is sbyte || value is short || value is int || value is long || value is BigInteger;

        protected internal static bool IsFloat(object value) => value is float || value is double;

        private static object Require(bool fits, object value, string kind)
        {
            if (fits) return value;
            throw new InvalidCastException(Assertions.Show(value) + " is not " + kind);
        }

        private static BigInteger Integer(object value) =>
            value is BigInteger ? (BigInteger) value
                : new BigInteger(Convert.ToDecimal(Require(IsInteger(value), value, "an integer")));

        private static int Index(object value) => (int) Integer(value);
        protected static double Real(object value) => Convert.ToDouble(Require(IsFloat(value), value, "a float"));
        protected static bool Truth(object value) => (bool) Require(value is bool, value, "a boolean");
        protected static string Text(object value) => (string) Require(value is string, value, "a string");
        private static byte[] Octets(object value) => (byte[]) Require(value is byte[], value, "a byte array");
        protected static IList<object> Items(object value) =>
            value == null ? null : ((IList) value).Cast<object>().ToList();

        protected static BigInteger Big(string digits) => ParseInt(digits, 10);
        protected static BigInteger Add(object a, object b) => Integer(a) + Integer(b);
        protected static BigInteger Subtract(object a, object b) => Integer(a) - Integer(b);
        protected static BigInteger Multiply(object a, object b) => Integer(a) * Integer(b);
        protected static BigInteger FloorDiv(object a, object b) => (Integer(a) - FloorMod(a, b)) / Integer(b);
        protected static BigInteger FloorMod(object a, object b) => (Integer(a) % Integer(b) + Integer(b)) % Integer(b);
        protected static BigInteger BitAnd(object a, object b) => Integer(a) & Integer(b);
        protected static BigInteger BitOr(object a, object b) => Integer(a) | Integer(b);
        protected static BigInteger BitXor(object a, object b) => Integer(a) ^ Integer(b);
        protected static BigInteger ShiftLeft(object a, object b) => Integer(a) * BigInteger.Pow(2, Index(b));
        protected static BigInteger ShiftRight(object a, object b) => FloorDiv(a, BigInteger.Pow(2, Index(b)));
        protected static BigInteger Negate(object a) => -Integer(a);
        protected static BigInteger Invert(object a) => ~Integer(a);
        protected static int CompareInts(object a, object b) => Integer(a).CompareTo(Integer(b));
        protected static string Digits(object a) => Integer(a).ToString(CultureInfo.InvariantCulture);
        protected static BigInteger Truncate(object a) => new BigInteger(Math.Truncate(Real(a)));
        protected static int Bit(object a) => Truth(a) ? 1 : 0;

        // Casting a BigInteger to double truncates. Parsing its digits rounds.
        protected static double ToFloat(object a) => double.Parse(Digits(a), CultureInfo.InvariantCulture);

        protected static BigInteger EnumId(object member) =>
            member is Enum ? new BigInteger(Convert.ToDecimal(member)) : Integer(member);

        /// <summary>A number that the enum cannot hold stays a number, which no member equals.</summary>
        protected static object Unlisted(Type type, object number)
        {
            object member = Enum.ToObject(type, number);
            return EnumId(member) == Integer(number) ? member : number;
        }

        private static List<string> Characters(object value)
        {
            string text = Text(value);
            var characters = new List<string>();
            for (int i = 0; i < text.Length; i += characters[characters.Count - 1].Length)
            {
                characters.Add(text.Substring(i, char.IsSurrogatePair(text, i) ? 2 : 1));
            }
            return characters;
        }

        protected static int TextLength(object text) => Characters(text).Count;
        protected static string Reverse(object text) => string.Concat(Enumerable.Reverse(Characters(text)));

        protected static string Substring(object text, object start, object end) =>
            string.Concat(Characters(text).GetRange(Index(start), Index(end) - Index(start)));

        // UTF-8 sorts as code points do, and UTF-16 does not.
        protected static int CompareText(object a, object b) =>
            CompareBytes(Encoding.UTF8.GetBytes(Text(a)), Encoding.UTF8.GetBytes(Text(b)));

        protected static BigInteger ParseInt(object value, object radix)
        {
            string text = Text(value).ToLowerInvariant();
            char sign = text.FirstOrDefault();
            var digits = text.Skip(sign == '-' || sign == '+' ? 1 : 0)
                .Select(digit => DigitChars.IndexOf(digit)).ToList();
            if (digits.Count == 0 || digits.Any(digit => digit < 0 || digit >= Index(radix)))
            {
                throw new FormatException(Assertions.Show(value) + " is not an integer in base " + Digits(radix));
            }
            BigInteger magnitude = digits.Aggregate(BigInteger.Zero, (sum, digit) => sum * Integer(radix) + digit);
            return sign == '-' ? -magnitude : magnitude;
        }

        protected static byte[] Bytes(string hex) =>
            hex.Split(' ').Where(pair => pair != "").Select(pair => Convert.ToByte(pair, 16)).ToArray();

        protected static byte[] BytesOf(params object[] items) => items.Select(item => (byte) Integer(item)).ToArray();
        protected static byte ByteAt(object bytes, object at) => Octets(bytes)[Index(at)];
        protected static byte MinByte(object bytes) => Octets(bytes).Min();
        protected static byte MaxByte(object bytes) => Octets(bytes).Max();

        protected static int CompareBytes(object a, object b) =>
            Octets(a).Zip(Octets(b), (left, right) => left - right)
                .Concat(new[] { Size(a) - Size(b) })
                .FirstOrDefault(step => step != 0);

        protected static string Decode(object bytes, string encoding)
        {
            string name = encoding.ToUpperInvariant() == "SJIS" ? "Shift_JIS" : encoding;
            return Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback)
                .GetString(Octets(bytes));
        }

        protected static int Size(object items) => ((IList) Require(items is IList, items, "an array")).Count;
        protected static T At<T>(IList<T> items, object at) => items[Index(at)];
        protected static object Min(object items) => Items(items).Aggregate((a, b) => CompareItems(b, a) < 0 ? b : a);
        protected static object Max(object items) => Items(items).Aggregate((a, b) => CompareItems(b, a) > 0 ? b : a);

        private static int CompareItems(object a, object b)
        {
            if (a is string) return CompareText(a, b);
            if (a is byte[]) return CompareBytes(a, b);
            return IsFloat(a) ? Real(a).CompareTo(Real(b)) : CompareInts(a, b);
        }
    }
}
