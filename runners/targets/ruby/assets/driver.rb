# Runs the specs of KSTEST_LIST under RSpec, and notes each in KSTEST_JOURNAL. The arguments are Ruby's own options.
#
# Ruby cannot unload a file, so a class that one spec required would hide a `require` that another format
# lacks. Each spec therefore runs in a fork of this process, which has loaded RSpec and no format.
require "json"
require "rspec/core"
require "rspec/expectations"

# The `rspec` command does this, and specs that call a bare `describe` rely on it.
RSpec.configuration.expose_dsl_globally = true
RSpec.configuration.backtrace_exclusion_patterns << %r{support/driver\.rb}

module KSTest
  module Driver
    JOURNAL = File.open(ENV.fetch("KSTEST_JOURNAL"), "ab").tap { |file| file.sync = true }
    RUNTIME = "kaitai/struct/struct".freeze
    TRACE_LINES = 20

    class << self
      def main
        $stdout.sync = true
        require_relative "spec_helper"
        return run_spec(*ENV["KSTEST_SPEC"].split("\t", 2)) if ENV["KSTEST_SPEC"]

        warm_up
        File.readlines(ENV.fetch("KSTEST_LIST"), chomp: true, encoding: "UTF-8").each { |line| run_alone(line) }
      end

      def example_passed(notification)
        note_example(notification.example, status: "passed")
      end

      def example_pending(notification)
        note_example(notification.example, status: "skipped", message: notification.example.execution_result.pending_message)
      end

      def example_failed(notification)
        note_example(notification.example, **failure(notification.example.exception))
      end

      # RSpec reports an error in an `after(:context)` or suite hook only as a message.
      def message(notification)
        note(status: "failed", message: notification.message.strip) if RSpec.world.non_example_failure
      end

      private

      # RSpec loads most of itself on first use, which every fork would otherwise repeat.
      def warm_up
        RSpec.describe("warm-up") { it("runs") { expect(1).to eq(1) } }.run(RSpec.configuration.reporter)
        RSpec.world.reset
        preload_runtime
        GC.start
      end

      # Loading the runtime takes as long as a spec does. Its module is hidden until a format requires it.
      def preload_runtime
        require RUNTIME
        kaitai = Object.send(:remove_const, :Kaitai)
        Object.prepend(Module.new do
          define_method(:require) do |name|
            Object.const_set(:Kaitai, kaitai) if name.to_s.chomp(".rb") == RUNTIME && !Object.const_defined?(:Kaitai)
            super(name)
          end
          private :require
        end)
      end

      def run_alone(line)
        identifier, path = line.split("\t", 2)
        note(start: identifier)
        offset = JOURNAL.size
        _, status = Process.wait2(start_child(identifier, path))
        return if File.binread(JOURNAL.path, nil, offset).end_with?("#{JSON.generate(end: identifier)}\n")

        # kstest blames the spec that was running when this process died.
        ending = status.signaled? ? "signal #{status.termsig}" : "exit status #{status.exitstatus}"
        warn "the spec's process ended early, with #{ending}"
        exit!(status.signaled? ? 128 + status.termsig : [status.exitstatus, 1].max)
      end

      def start_child(identifier, path)
        if Process.respond_to?(:fork) && !ENV["KSTEST_NO_FORK"]
          fork { run_spec(identifier, path) }
        else
          spawn({ "KSTEST_SPEC" => "#{identifier}\t#{path}" }, RbConfig.ruby, *ARGV, __FILE__)
        end
      end

      def run_spec(identifier, path)
        run_examples if load_spec(path)
        note(end: identifier)
        exit!(0)
      end

      def load_spec(path)
        load File.expand_path(path)
      rescue ScriptError, StandardError => e
        note(**failure(e), status: load_status(e), reason: "build_error")
        false
      end

      def run_examples
        reporter = RSpec.configuration.reporter
        reporter.register_listener(self, :example_passed, :example_pending, :example_failed, :message)
        # A test may load another spec for the processor in it. That adds groups, which must not run here.
        groups = RSpec.world.example_groups.dup
        RSpec.configuration.with_suite_hooks { groups.each { |group| group.run(reporter) } }
      end

      def load_status(error)
        in_format = [error.message, *error.backtrace].any? { |line| line.b.include?("#{File.expand_path('formats')}/".b) }
        in_format ? "format_build_failed" : "spec_build_failed"
      end

      def failure(error)
        return { status: "failed", reason: "assertion", message: error.message } if error.is_a?(RSpec::Expectations::ExpectationNotMetError)

        trace = RSpec.configuration.backtrace_formatter.format_backtrace(error.backtrace&.first(TRACE_LINES))
        unloadable = error.is_a?(SyntaxError) || error.is_a?(LoadError)
        status = unloadable ? load_status(error) : "failed"
        { status: status, message: "#{error.class}: #{utf8(error.message)}", trace: trace.join("\n"), **missing_library(error) }
      end

      # A `require` in a hand-written file found nothing.
      def missing_library(error)
        name = error.is_a?(LoadError) && error.path
        return {} unless name && name.match?(/\A\w[^:]*\z/)

        ours = [FORMAT_FOLDER, NATIVE_FOLDER].map { |folder| "#{folder}/".b }
        requirer = error.backtrace.map(&:b).find { |line| line.start_with?(*ours) }
        return {} unless requirer&.start_with?(ours.last)

        { missing: name.chomp(".rb"), remedy: "Install the gem that has it, usually with: gem install #{name[/[^\/.]+/]}" }
      end

      def note_example(example, **fields)
        note(case: example.description.gsub(/\W+/, "_"), elapsed: example.execution_result.run_time, **fields)
      end

      def utf8(text)
        text.dup.force_encoding("UTF-8").scrub
      end

      def note(**fields)
        fields = fields.transform_values { |value| value.is_a?(String) ? utf8(value).gsub("#{utf8(Dir.pwd)}/", "") : value }
        JOURNAL.write("#{JSON.generate(fields)}\n")
      end
    end
  end
end

KSTest::Driver.main
