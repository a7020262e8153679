using System;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Text;

namespace Kstest
{
    /// <summary>Runs the specs that KSTEST_LIST names through NUnit, one at a time, and reports to KSTEST_JOURNAL.</summary>
    public static class Driver
    {
        private static StreamWriter journal;

        public static void Main()
        {
            var file = new FileStream(
                Environment.GetEnvironmentVariable("KSTEST_JOURNAL"), FileMode.Append, FileAccess.Write, FileShare.ReadWrite);
            journal = new StreamWriter(file, Encoding.ASCII) { AutoFlush = true };
            Assertions.OnMark = assertion => Write("\"check\":" + Assertions.Quote(assertion));
            var classes = Directory.GetFiles(Path.GetDirectoryName(typeof(Driver).Assembly.Location), "layer*.dll")
                .SelectMany(path => Assembly.LoadFrom(path).GetTypes())
                .Where(type => !type.IsNested && !typeof(Kaitai.KaitaiStruct).IsAssignableFrom(type))
                .ToLookup(type => type.Name);
            foreach (string line in File.ReadAllLines(Environment.GetEnvironmentVariable("KSTEST_LIST")))
            {
                string[] spec = line.Split('\t');
                if (spec.Length < 2) continue;
                Write("\"start\":" + Assertions.Quote(spec[0]));
                foreach (Type fixture in classes[Path.GetFileNameWithoutExtension(spec[1])]) Runner.Run(fixture);
                Write("\"end\":" + Assertions.Quote(spec[0]));
            }
            // A thread that a test left running must not keep the process alive.
            Environment.Exit(0);
        }

        public static void Report(string status, bool isAssertion, string test, string message, string trace, double seconds)
        {
            message = message ?? "";
            string reason = message.StartsWith("System.OutOfMemoryException", StringComparison.Ordinal) ? "out_of_memory"
                : isAssertion ? "assertion" : "exception";
            string frames = string.Join("\n", (trace ?? "").Split('\n').Take(40));
            Write("\"status\":" + Assertions.Quote(status)
                + (status == "failed" ? ",\"reason\":" + Assertions.Quote(reason) : "")
                + ",\"case\":" + Assertions.Quote(test)
                + ",\"message\":" + Assertions.Quote(message.Replace("\r\n", "\n").Trim())
                + ",\"trace\":" + Assertions.Quote(frames)
                + ",\"elapsed\":" + seconds.ToString("F3", CultureInfo.InvariantCulture));
        }

        private static void Write(string members)
        {
            journal.Write("{" + members + "}\n");
        }
    }
}
