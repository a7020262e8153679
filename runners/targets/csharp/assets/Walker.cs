using System;
using System.Collections;
using System.Globalization;
using System.IO;
using System.Text;
using System.Text.RegularExpressions;

namespace Kstest
{
    /// <summary>Writes the values that a generated walker visits, a line for each.</summary>
    public sealed class Walker
    {
        /// <summary>Stands for a value that was not read, and holds the line to write instead.</summary>
        private sealed class Unread
        {
            public string Line;
        }

        public static readonly object NotShown = new Unread { Line = "?" };
        private const string HexDigits = "0123456789abcdef";

        private TextWriter output;
        private string decisions;
        private int nextDecision;
        private Func<Exception, string> nameOfError;

        /// <summary>Walks each input that the file lists. `nameOfError` gives null unless the parser raised the error.</summary>
        public static void WalkAll<T>(
            string list, Func<Kaitai.KaitaiStream, T> parse, Action<Walker, T> visit, Func<Exception, string> nameOfError)
            where T : class
        {
            foreach (string line in File.ReadAllLines(list))
            {
                string[] fields = line.Split('\t');
                using (var output = new StreamWriter(fields[1]) { NewLine = "\n" })
                using (var input = new Kaitai.KaitaiStream(fields[0]))
                {
                    var walker = new Walker { output = output, decisions = fields[2], nameOfError = nameOfError };
                    object root = walker.Read(() => parse(input));
                    if (!walker.TryObject(0, root, visit)) walker.Value(root);
                    output.WriteLine("end");
                }
            }
        }

        /// <summary>Whether to read the next recursive instance.</summary>
        public bool Follows() => nextDecision < decisions.Length && decisions[nextDecision++] == '1';

        /// <summary>The value, or what to write in its place when the parser throws.</summary>
        public object Read(Func<object> read)
        {
            try
            {
                return read();
            }
            catch (Exception error)
            {
                string name = nameOfError(error);
                if (name == null) throw;
                return new Unread { Line = $"! {name} {error.GetType().Name}: {Regex.Replace(error.Message, @"\s+", " ")}" };
            }
        }

        /// <summary>An enum that is absent holds 0, so a 0 says nothing where the field is optional.</summary>
        public static object OptionalEnum(object value) => value is Enum && Convert.ToInt64(value) == 0 ? NotShown : value;

        /// <summary>Writes the value if it is a `T`, and says whether it is.</summary>
        public bool TryObject<T>(int index, object value, Action<Walker, T> visit)
        {
            if (!(value is T)) return false;
            output.WriteLine("{ " + index);
            visit(this, (T) value);
            output.WriteLine("}");
            return true;
        }

        /// <summary>Yields the items to visit. Anything but a list is written as it is, and has none.</summary>
        public IEnumerable Items(object value)
        {
            var items = value as IList;
            if (items == null || value is byte[])
            {
                Value(value);
                yield break;
            }
            output.WriteLine("[ " + items.Count);
            foreach (object item in items) yield return item;
            output.WriteLine("]");
        }

        public void Value(object value)
        {
            if (value == null) output.WriteLine("n");
            else if (Values.IsInteger(value)) output.WriteLine("i " + Convert.ToString(value, CultureInfo.InvariantCulture));
            else if (Values.IsFloat(value)) output.WriteLine("f " + FloatDigits(Convert.ToDouble(value)));
            else if (value is Enum) Value(Convert.ChangeType(value, Enum.GetUnderlyingType(value.GetType())));
            else if (value is bool) output.WriteLine((bool) value ? "b 1" : "b 0");
            else if (value is string) WriteHex("s ", Encoding.UTF8.GetBytes((string) value));
            else if (value is byte[]) WriteHex("x ", (byte[]) value);
            else if (value is Unread) output.WriteLine(((Unread) value).Line);
            else output.WriteLine("u " + Assertions.Show(value));
        }

        private static string FloatDigits(double number)
        {
            if (double.IsNaN(number)) return "nan";
            if (double.IsInfinity(number)) return number > 0 ? "inf" : "-inf";
            // Mono prints a negative zero without its sign.
            if (number == 0) return BitConverter.DoubleToInt64Bits(number) < 0 ? "-0.0" : "0.0";
            return number.ToString("G17", CultureInfo.InvariantCulture);
        }

        private void WriteHex(string prefix, byte[] bytes)
        {
            output.Write(prefix);
            foreach (byte item in bytes)
            {
                output.Write(HexDigits[item >> 4]);
                output.Write(HexDigits[item & 15]);
            }
            output.WriteLine();
        }
    }
}
