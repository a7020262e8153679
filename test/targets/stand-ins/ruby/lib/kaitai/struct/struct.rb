# A stand-in for Kaitai's Ruby runtime. It has what the formats of kstest's own tests call, and no more.
module Kaitai
  module Struct
    VERSION = '0.11'

    class UndecidedEndiannessError < StandardError; end

    %w[NotEqual LessThan GreaterThan NotAnyOf NotInEnum Expr].each do |kind|
      error = Class.new(StandardError) do
        define_method(:initialize) { |*details| super("#{details.last} is not valid") }
      end
      const_set("Validation#{kind}Error", error)
    end

    class Struct
      attr_reader :_io, :_parent, :_root

      def initialize(io, parent = nil, root = nil)
        @_io, @_parent, @_root = io, parent, root
      end
    end

    class Stream
      NUMBERS = {
        s1: 'c', u2le: 'S<', u2be: 'S>', s2le: 's<', s2be: 's>', u4le: 'L<', u4be: 'L>', s4le: 'l<', s4be: 'l>',
        u8le: 'Q<', u8be: 'Q>', s8le: 'q<', s8be: 'q>', f4le: 'e', f4be: 'g', f8le: 'E', f8be: 'G'
      }.freeze

      attr_reader :pos

      # Takes an open file, or the bytes themselves.
      def initialize(source)
        @data = (source.is_a?(String) ? source : source.read).b
        seek(0)
      end

      def size
        @data.bytesize
      end

      def eof?
        @bits.empty? && @pos >= size
      end

      def seek(pos)
        @pos = pos
        align_to_byte
      end

      def align_to_byte
        @bits = []
      end

      def read_bytes(count)
        raise EOFError, "#{count} bytes were asked for at #{@pos} of #{size}" if count.negative? || @pos + count > size

        @data.byteslice(@pos, count).tap { seek(@pos + count) }
      end

      def read_bytes_full
        read_bytes(size - @pos)
      end

      def read_bytes_term(terminator, include, consume, required)
        found = @data.index(terminator.chr.b, @pos)
        raise EOFError, 'the terminator is missing' if required && !found
        return read_bytes_full unless found

        bytes = @data.byteslice(@pos, found - @pos + (include ? 1 : 0))
        seek(found + (consume ? 1 : 0))
        bytes
      end

      def substream(count)
        Stream.new(read_bytes(count))
      end

      def read_u1
        read_bytes(1).ord
      end

      NUMBERS.each do |name, directive|
        define_method("read_#{name}") { read_bytes(name[1].to_i).unpack1(directive) }
      end

      def read_bits_int_be(count)
        take_bits(count, 'B8').join.to_i(2)
      end

      def read_bits_int_le(count)
        take_bits(count, 'b8').reverse.join.to_i(2)
      end

      def self.resolve_enum(members, number)
        members.fetch(number, number)
      end

      def self.bytes_terminate(bytes, terminator, include)
        before, found, = bytes.partition(terminator.chr.b)
        include ? before + found : before
      end

      def self.bytes_strip_right(bytes, padding)
        bytes.bytes.reverse.drop_while { |byte| byte == padding }.reverse.pack('C*')
      end

      def self.process_xor_one(bytes, key)
        bytes.bytes.map { |byte| byte ^ key }.pack('C*')
      end

      private

      def take_bits(count, directive)
        bits = @bits
        bits += read_bytes(1).unpack1(directive).chars while bits.length < count
        @bits = bits.drop(count)
        bits.first(count)
      end
    end
  end
end
