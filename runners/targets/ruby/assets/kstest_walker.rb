# Writes the values that a generated walker lists, a line for each.
# A shape is a lambda that writes a value, or returns false if the value is of another type.
module KSTest
  module Shapes
    module_function

    def int
      ->(out, value) { value.is_a?(Integer) && out.line("i #{value}") }
    end

    def float
      ->(out, value) { value.is_a?(Numeric) && out.line("f #{value.to_f.to_s.downcase.sub('infinity', 'inf')}") }
    end

    def bool
      ->(out, value) { (value == true || value == false) && out.line(value ? "b 1" : "b 0") }
    end

    def string
      ->(out, value) { value.is_a?(String) && out.line("s #{value.unpack1('H*')}") }
    end

    def bytes
      ->(out, value) { value.is_a?(String) && out.line("x #{value.unpack1('H*')}") }
    end

    # The block gives the number of a member.
    def enum
      ->(out, value) { (value.is_a?(Symbol) || value.is_a?(Integer)) && out.line("i #{yield(value)}") }
    end

    def array(shape)
      lambda do |out, items|
        return false unless items.is_a?(Array)

        out.line("[ #{items.length}")
        items.each { |item| out.value(item, shape) }
        out.line("]")
      end
    end

    def object(index)
      lambda do |out, object|
        type, members = out.types[index]
        return false unless object.is_a?(type)

        out.line("{ #{index}")
        members.each { |member| member.call(out, object) }
        out.line("}")
      end
    end

    def one_of(*shapes)
      ->(out, value) { shapes.any? { |shape| shape.call(out, value) } }
    end

    # Each of these makes a lambda that writes one member of an object. The block reads that member.
    def field(shape)
      ->(out, object) { out.value(yield(object), shape) }
    end

    def instance(shape)
      ->(out, object) { out.attempt(shape) { yield(object) } }
    end

    def recursive(shape)
      ->(out, object) { out.follow? ? out.attempt(shape) { yield(object) } : out.line("?") }
    end
  end

  Writer = Struct.new(:file, :decisions, :types, :errors) do
    def line(text)
      file.write(text, "\n")
    end

    def follow?
      decisions.shift == "1"
    end

    def value(value, shape)
      value.nil? ? line("n") : shape.call(self, value) || line("u #{KSTest.show(value)}")
    end

    # Writes what the block returns, or else the error that the parser raised.
    def attempt(shape)
      result = yield
    rescue StandardError => e
      name, = errors.find { |_, type| KSTest.expected_error?(e, type) }
      raise unless name

      line("! #{name} #{e.class}: #{e.message.b.split.join(' ').force_encoding('UTF-8').scrub}")
    else
      value(result, shape)
    end
  end

  # The block parses a stream.
  def self.walk_all(list_path, types, errors, &parse)
    File.foreach(list_path, chomp: true) do |line|
      data_path, output_path, follow = line.split("\t", 3)
      File.open(output_path, "wb") do |file|
        out = Writer.new(file, follow.chars, types, errors)
        KSTest.open(data_path) { |io| out.attempt(Shapes.object(0)) { parse.call(io) } }
        out.line("end")
      end
    end
  end
end
