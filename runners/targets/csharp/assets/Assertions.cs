using System;
using System.Collections;
using System.Diagnostics;
using System.Globalization;
using System.Linq;
using System.Text;

namespace Kstest
{
    /// <summary>The base of generated tests. A failed assertion gives its label and then both values, each on a line.</summary>
    public abstract class Assertions : Values
    {
        private const double AbsoluteTolerance = 1e-6;
        private const double RelativeTolerance = 1e-5;

        /// <summary>Set by kstest's driver, to write a mark to the journal.</summary>
        internal static Action<string> OnMark = assertion => { };

        /// <summary>Stands for any exception that the parser raises.</summary>
        protected sealed class AnyError { }

        static Assertions()
        {
            RegisterCodePages();
        }

        /// <summary>.NET knows only Unicode, ASCII and Latin-1 until it is told of the others.</summary>
        internal static void RegisterCodePages()
        {
#if NETCOREAPP
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
#endif
        }

        /// <summary>Tells kstest which assertion is about to be evaluated.</summary>
        protected static void Mark(string assertion) => OnMark(assertion);

        protected static void AssertEqual(string label, object actual, object expected)
        {
            if (!Matches(actual, expected)) Fail(label, Show(expected), Show(actual));
        }

        protected static void AssertAbsent(string label, object actual)
        {
            if (actual != null) Fail(label, "null", Show(actual));
        }

        protected static void AssertRaises<T>(string label, Func<object> action, string name, string message = null)
        {
            string outcome = "no exception";
            try
            {
                action();
            }
            catch (Exception error)
            {
                if (Is<T>(error) && (message == null || message == error.Message)) return;
                if (error is OutOfMemoryException) throw;
                outcome = error.GetType().FullName + " " + Quote(error.Message);
            }
            Fail(label, message == null ? name : name + " " + Quote(message), outcome);
        }

        protected static bool Is<T>(Exception error) =>
            typeof(T) == typeof(AnyError) ? IsRaisedByParser(error) : error.GetType() == typeof(T);

        /// <summary>It came from inside generated code, and is neither a limit nor a failure to load code.</summary>
        private static bool IsRaisedByParser(Exception error)
        {
            bool isLimit = error is OutOfMemoryException || error is StackOverflowException
                || error is InsufficientExecutionStackException;
            bool isLoadFailure = error is TypeLoadException || error is TypeInitializationException
                || error is MissingMemberException || error is InvalidProgramException || error is BadImageFormatException
                || error is System.IO.FileNotFoundException || error is System.IO.FileLoadException;
            return !isLimit && !isLoadFailure && (new StackTrace(error).GetFrames() ?? new StackFrame[0])
                .Any(frame => typeof(Kaitai.KaitaiStruct).IsAssignableFrom(frame.GetMethod()?.DeclaringType));
        }

        private static void Fail(string label, string expected, string actual)
        {
            throw new NUnit.Framework.AssertionException(label + "\n  expected: " + expected + "\n  actual:   " + actual);
        }

        private static bool Matches(object actual, object expected)
        {
            if (actual == null || expected == null) return false;
            if (IsInteger(expected)) return IsInteger(actual) && CompareInts(actual, expected) == 0;
            if (IsFloat(expected)) return IsFloat(actual) && IsNear(Real(actual), Real(expected));
            if (!(expected is IList)) return expected.Equals(actual);
            return actual is IList && (actual is byte[]) == (expected is byte[]) && Size(actual) == Size(expected)
                && Items(actual).Zip(Items(expected), Matches).All(same => same);
        }

        private static bool IsNear(double actual, double expected)
        {
            if (actual.Equals(expected)) return true;
            double size = Math.Max(Math.Abs(actual), Math.Abs(expected));
            return Math.Abs(actual - expected) <= Math.Min(AbsoluteTolerance, RelativeTolerance * size);
        }

        internal static string Show(object value)
        {
            if (value == null) return "null";
            if (value is string) return Quote((string) value);
            if (value is bool) return (bool) value ? "true" : "false";
            if (value is Enum) return value.GetType().Name + "." + value;
            if (value is byte[]) return "[" + string.Join(" ", ((byte[]) value).Select(item => item.ToString("x2"))) + "]";
            if (value is IList) return "[" + string.Join(", ", Items(value).Select(Show)) + "]";
            if (IsFloat(value)) return Real(value).ToString("R", CultureInfo.InvariantCulture);
            return IsInteger(value) ? Digits(value) : "an object of " + value.GetType().Name;
        }

        /// <summary>A JSON string in ASCII.</summary>
        internal static string Quote(string text)
        {
            var quoted = new StringBuilder("\"");
            foreach (char unit in text)
            {
                if (unit == '"' || unit == '\\') quoted.Append('\\').Append(unit);
                else if (unit >= ' ' && unit <= '~') quoted.Append(unit);
                else quoted.Append("\\u").Append(((int) unit).ToString("x4"));
            }
            return quoted.Append('"').ToString();
        }
    }
}
