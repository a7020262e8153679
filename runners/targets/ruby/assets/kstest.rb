# The matchers of generated specs, and the Kaitai operations for which Ruby has no exact form.
module KSTest
  ABSOLUTE_TOLERANCE = 1e-6
  RELATIVE_TOLERANCE = 1e-5
  DECODING_ERRORS = [Encoding::InvalidByteSequenceError, Encoding::UndefinedConversionError].freeze
  JOURNAL = ENV["KSTEST_JOURNAL"] && File.open(ENV["KSTEST_JOURNAL"], "ab").tap { |file| file.sync = true }
  FORMAT_FOLDER = File.expand_path("../formats", __dir__)
  NATIVE_FOLDER = File.expand_path("../native", __dir__)

  class << self
    # Tells kstest which assertion is about to be evaluated.
    def mark(assertion)
      JOURNAL&.write(%({"check": "#{assertion}"}\n))
    end

    def open(path)
      File.open(path, "rb") { |file| yield Kaitai::Struct::Stream.new(file) }
    end

    # `a.b.fx` is in native/a/b/fx.rb, in native/fx.rb, or else in any hand-written file that defines a class `Fx`.
    # If there is none, the parser fails when it names the class.
    def require_processor(name)
      parts = name.split(".")
      file = [parts, parts.last].map { |path| "#{File.join(NATIVE_FOLDER, path)}.rb" }.find { |path| File.file?(path) }
      file ||= file_defining(parts.last.split("_").map(&:capitalize).join)
      require file if file
    end

    def present(value)
      value.nil? ? raise(TypeError, "an operand is absent") : value
    end

    # `[]` counts a negative index from the end, and gives `nil` past it.
    def at(items, index)
      index.negative? ? raise(IndexError, "index #{index} is negative") : items.fetch(index)
    end

    # `to_i` ignores what it cannot read, and `Integer()` takes spaces, underscores and a prefix such as `0x`.
    def parse_int(text, radix)
      digits = [*"0".."9", *"a".."z"].first(radix).join
      raise ArgumentError, "#{text.inspect} is not an integer in base #{radix}" unless text.match?(/\A[-+]?[#{digits}]+\z/i)

      text.to_i(radix)
    end

    def decode(bytes, encoding)
      text = bytes.dup.force_encoding(encoding)
      # `encode` checks nothing when the text is in UTF-8 already.
      raise Encoding::InvalidByteSequenceError, "the bytes are not valid #{encoding}" unless text.valid_encoding?

      text.encode("UTF-8")
    end

    def enum_number(table, value)
      @enum_numbers ||= {}.compare_by_identity
      value.is_a?(Integer) ? value : (@enum_numbers[table] ||= table.invert).fetch(value)
    end

    # `type` is the name of the error's exact class, or "DecodingError", or "AnyError".
    def expected_error?(error, type)
      case type
      when "AnyError" then from_parser?(error)
      when "DecodingError" then DECODING_ERRORS.include?(error.class)
      else error.class.name == type
      end
    end

    def same?(actual, expected, scalar)
      if expected.is_a?(Array)
        actual.is_a?(Array) && actual.length == expected.length &&
          actual.zip(expected).all? { |item, wanted| same?(item, wanted, scalar) }
      elsif expected.is_a?(Float) || (scalar == :float && expected.is_a?(Numeric))
        actual.is_a?(Numeric) && close?(actual.to_f, expected.to_f)
      else
        !expected.nil? && actual.instance_of?(expected.class) && actual == expected
      end
    end

    def show(value, scalar = nil)
      case value
      when nil then "null"
      when Array then "[#{value.map { |item| show(item, scalar) }.join(', ')}]"
      when String then show_string(value, scalar)
      when Numeric, Symbol, true, false then value.inspect
      else "an object of class #{value.class}"
      end
    end

    def mismatch(label, expected, actual)
      "#{label}\n  expected: #{expected}\n  actual:   #{actual}"
    end

    private

    def file_defining(class_name)
      files = Dir.glob("**/*.rb", base: NATIVE_FOLDER).sort.map { |path| File.join(NATIVE_FOLDER, path) }
      files.find { |path| File.binread(path).match?(/^\s*class (\w+::)*#{class_name}\b[^:]/) }
    end

    def close?(actual, expected)
      bounds = [ABSOLUTE_TOLERANCE, RELATIVE_TOLERANCE * (actual.abs > expected.abs ? actual : expected).abs]
      actual == expected || (actual.nan? && expected.nan?) || bounds.all? { |bound| (actual - expected).abs <= bound }
    end

    # It was raised in the generated code or below, and not for a class or a method that is missing.
    # A method of an absent value does not count as missing.
    def from_parser?(error)
      return false if error.is_a?(NameError) && !error.message.match?(/\Aundefined method .* for nil\b/)

      error.backtrace.to_a.any? { |line| line.b.start_with?("#{FORMAT_FOLDER}/".b) }
    end

    # Beyond ASCII, two strings with the same bytes and different encodings are not equal in Ruby.
    def show_string(value, scalar)
      binary = scalar == :bytes || (scalar != :string && value.encoding == Encoding::BINARY)
      shown = binary ? "[#{value.bytes.map { |byte| format('%02x', byte) }.join(' ')}]" : value.inspect
      usual = value.ascii_only? || value.encoding == (binary ? Encoding::BINARY : Encoding::UTF_8)
      usual ? shown : "#{shown} in #{value.encoding}"
    end
  end

  ValueMatcher = Struct.new(:wanted, :scalar, :label) do
    attr_reader :failure_message

    def matches?(actual)
      return true if scalar == :null ? actual.nil? : KSTest.same?(actual, wanted, scalar)

      @failure_message = KSTest.mismatch(label, KSTest.show(wanted, scalar), KSTest.show(actual, scalar))
      false
    end
  end

  # RSpec's own `raise_error` would accept a subclass too.
  ErrorMatcher = Struct.new(:class_name, :message, :label) do
    def supports_block_expectations?
      true
    end

    def matches?(block)
      block.call
      @happened = "no exception"
      false
    rescue StandardError => e
      @happened = "#{e.class}: #{e.message.inspect}"
      KSTest.expected_error?(e, class_name) && (message.nil? || e.message.b == message.b)
    end

    def failure_message
      KSTest.mismatch(label, [class_name, message&.inspect].compact.join(": "), @happened)
    end
  end

  module Matchers
    def have_value(expected, scalar, at:)
      ValueMatcher.new(expected, scalar, at)
    end

    def be_absent(at:)
      ValueMatcher.new(nil, :null, at)
    end

    def raise_exactly(class_name, at:, message: nil)
      ErrorMatcher.new(class_name, message, at)
    end
  end
end

RSpec.configure { |config| config.include KSTest::Matchers }
