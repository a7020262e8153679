using System;
using NUnit.Core;

namespace Kstest
{
    /// <summary>Runs one fixture with the core of NUnit 2.</summary>
    internal static class Runner
    {
        /// <summary>Restores the working directory, which NUnit 2 changes to the assembly's folder before each fixture.</summary>
        private sealed class DirectoryKeeper : NullListener, EventListener
        {
            private readonly string workspace = Environment.CurrentDirectory;

            public new void SuiteStarted(TestName name)
            {
                Environment.CurrentDirectory = workspace;
            }
        }

        static Runner()
        {
            CoreExtensions.Host.InitializeService();
            TestExecutionContext.CurrentContext.TestPackage = new TestPackage("kstest");
        }

        public static void Run(Type fixture)
        {
            if (TestFixtureBuilder.CanBuildFrom(fixture))
            {
                Report(TestFixtureBuilder.BuildFrom(fixture).Run(new DirectoryKeeper(), TestFilter.Empty));
            }
        }

        private static void Report(TestResult result)
        {
            if (result.HasResults)
            {
                foreach (TestResult child in result.Results) Report(child);
            }
            // A fixture has a verdict of its own only when its set-up or tear-down fails.
            bool failedItself = result.FailureSite == FailureSite.SetUp || result.FailureSite == FailureSite.TearDown;
            if (result.Test.IsSuite && !failedItself) return;
            ResultState state = result.ResultState;
            bool skipped = state == ResultState.Ignored || state == ResultState.Skipped || state == ResultState.Inconclusive;
            string status = state == ResultState.Success ? "passed" : skipped ? "skipped" : "failed";
            Driver.Report(status, state == ResultState.Failure, result.Name, result.Message, result.StackTrace, result.Time);
        }
    }
}
