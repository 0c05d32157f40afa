# The Ruby side of the exchange. Input and output are lines of a name, a tab and hex digits.
#   write   prints every fixture
#   read    reads each line as the fixture of that name, and prints what it read, written again
require 'msgpack'

def factory(symbol_code)
  MessagePack::Factory.new.tap do |factory|
    factory.register_type(symbol_code, Symbol) if symbol_code
    factory.register_type(-1, Time, packer: MessagePack::Time::Packer, unpacker: MessagePack::Time::Unpacker)
  end
end

plain = factory(nil)
symbolic = factory(0)

FIXTURES = {
  'plain data' => [{ 'name' => 'é😀', 'tags' => [nil, true, 1.5], 'blob' => "\x00\xff".b }, plain],
  'integer limits' => [[-2**63, 2**64 - 1], plain],
  'symbols as strings' => [{ user_name: :ada, login_count: 2 }, plain],
  'a symbol' => [:ready, symbolic],
  'symbols of several lengths' => [[:'', :a, :four, :"#{'s' * 300}"], symbolic],
  'a symbol beyond ASCII' => [:é😀, symbolic],
  'a symbol under another code' => [:ready, factory(7)],
  'a hash with symbol keys' => [{ status: :ready, 'status' => 'text' }, symbolic],
  'a job' => [['mail', :ready, Time.at(1, 500, :millisecond)], symbolic],
  'times' => [[Time.at(1), Time.at(2**34 - 1, 999_999_999, :nanosecond), Time.at(-1, 1, :nanosecond)], plain]
}.freeze

def print_line(name, bytes)
  puts "#{name}\t#{bytes.unpack1('H*')}"
end

if ARGV.first == 'write'
  FIXTURES.each { |name, (value, packer)| print_line(name, packer.dump(value)) }
else
  $stdin.each_line(chomp: true) do |line|
    name, digits = line.split("\t")
    packer = FIXTURES.fetch(name).last
    print_line(name, packer.dump(packer.load([digits].pack('H*'))))
  end
end
