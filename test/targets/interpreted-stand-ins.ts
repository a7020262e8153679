/**
 * The stand-in runtimes of `stand-ins/`, changed so that they misbehave. Reading a `u1` goes wrong on the bytes of
 * `BYTES`, and opening a second stream is an error, which shows that no spec sees what another left behind.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { listFiles } from '../../runners/host/folder-content.js';
import { packagePath } from '../../support/package-path.js';
import type { Files } from '../scratch.js';

export function standInFiles(language: string): Record<string, string> {
  const folder = packagePath('test/targets/stand-ins', language);
  return Object.fromEntries(listFiles(folder).map((path) => [path, readFileSync(join(folder, path), 'utf8')]));
}

/** The stand-in, with each key of `changes` replaced by its value in one file. */
function changed(language: string, file: string, changes: Record<string, string>): Files {
  const files = standInFiles(language);
  for (const [from, to] of Object.entries(changes)) {
    if (!files[file]?.includes(from)) throw new Error(`${file} does not contain: ${from}`);
    files[file] = files[file].replace(from, () => to);
  }
  return files;
}

export const BYTES = { exits: 0xe0, killed: 0xe1, raises: 0xe2, text: 0xe3, absent: 0xe4, lacksCode: 0xe5 };

export interface StandIn {
  runtime: Files;
  /** Hand-written files in `native/<language>/`: the specs Sound, Wrong, Skipped, Empty and Unparsable. */
  specs: Files;
  /** A program that parses each file that its standard input names, and fails at a syntax error. */
  syntaxCheck: [string, ...string[]];
}

const ruby: StandIn = {
  runtime: changed('ruby', 'lib/kaitai/struct/struct.rb', {
    '@data = ': `raise 'a second stream' if $opened
        $opened = @data = `,
    'read_bytes(1).ord': `case byte = read_bytes(1).ord
        when ${BYTES.exits} then exit(0)
        when ${BYTES.killed} then Process.kill('TERM', Process.pid) && sleep
        when ${BYTES.raises} then raise 'on purpose'
        when ${BYTES.text} then '7'
        when ${BYTES.absent} then nil
        when ${BYTES.lacksCode} then NoSuchClass.new
        else byte
        end`,
  }),
  specs: {
    'sound_spec.rb': `describe('a') { it('b') { require 'one_byte'; expect(OneByte.name).to eq 'OneByte' } }`,
    'wrong_spec.rb': `describe('a') { it('b') { expect(1).to eq 1 }; it('c') { expect(1).to eq 2 } }`,
    'skipped_spec.rb': `describe('a') { xit('b') { expect(1).to eq 1 } }`,
    'empty_spec.rb': `describe('a') {}`,
    'unparsable_spec.rb': `describe('a') {`,
  },
  syntaxCheck: ['ruby', '-e', 'STDIN.each_line(chomp: true) { |file| RubyVM::InstructionSequence.compile_file(file) }'],
};

const phpSpec = (name: string, members: string) =>
  `<?php class ${name}Test extends PHPUnit\\Framework\\TestCase { ${members} }`;

const php: StandIn = {
  runtime: changed('php', 'lib/Kaitai/Struct/Stream.php', {
    '$this->data = ': `if (isset($GLOBALS['opened'])) throw new \\Exception('a second stream');
        $GLOBALS['opened'] = $this->data = `,
    'return ord($this->readBytes(1));': `switch ($byte = ord($this->readBytes(1))) {
          case ${BYTES.exits}: exit(0);
          case ${BYTES.killed}: posix_kill(getmypid(), 15);
          case ${BYTES.raises}: throw new \\Exception('on purpose');
          case ${BYTES.text}: return '7';
          case ${BYTES.absent}: return null;
          case ${BYTES.lacksCode}: return new NoSuchClass();
        }
        return $byte;`,
  }),
  specs: {
    'SoundTest.php': phpSpec(
      'Sound',
      'function testA() { $this->assertTrue(class_exists(Kaitai\\Struct\\Tests\\OneByte::class)); }',
    ),
    'WrongTest.php': phpSpec(
      'Wrong',
      'function testA() { $this->assertSame(1, 1); } function testB() { $this->assertSame(1, 2); }',
    ),
    'SkippedTest.php': phpSpec('Skipped', 'function testA() { $this->markTestSkipped("later"); }'),
    'EmptyTest.php': phpSpec('Empty', ''),
    'UnparsableTest.php': phpSpec('Unparsable', '{'),
  },
  syntaxCheck: [
    'php',
    '-r',
    'while ($file = fgets(STDIN)) token_get_all(file_get_contents(trim($file)), TOKEN_PARSE);',
  ],
};

const lua: StandIn = {
  runtime: changed('lua', 'kaitaistruct.lua', {
    'self.data = ': `assert(not opened and not string.opened, "a second stream")
      opened, string.opened, self.data = true, true, `,
    'return self:read_bytes(1):byte()': `local byte = self:read_bytes(1):byte()
      if byte == ${BYTES.exits} then os.exit(0) end
      if byte == ${BYTES.killed} then os.exit(3) end
      if byte == ${BYTES.raises} then error("on purpose") end
      if byte == ${BYTES.absent} then return nil end
      if byte == ${BYTES.lacksCode} then NoSuchClass() end
      return byte == ${BYTES.text} and "7" or byte`,
  }),
  specs: {
    'test_sound.lua':
      'require("one_byte") TestA = { test_a = function() require("luaunit").assertNotNil(OneByte) end }',
    'test_wrong.lua':
      'TestA = { test_a = function() end, test_b = function() require("luaunit").assertEquals(1, 2) end }',
    'test_skipped.lua': 'function test_a() require("luaunit").skip("later") end',
    'test_empty.lua': 'TestA = {}',
    'test_unparsable.lua': 'TestA = {',
  },
  syntaxCheck: ['lua5.3', '-e', 'for file in io.lines() do assert(loadfile(file)) end'],
};

const perl: StandIn = {
  runtime: changed('perl', 'lib/IO/KaitaiStruct.pm', {
    'my $data = ': `die 'a second stream' if our $opened++;
      my $data = `,
    'ord $_[0]->read_bytes(1)': `my $byte = ord $_[0]->read_bytes(1);
      exit 0 if $byte == ${BYTES.exits};
      kill 'TERM', $$ if $byte == ${BYTES.killed};
      die 'on purpose' if $byte == ${BYTES.raises};
      NoSuchClass->new if $byte == ${BYTES.lacksCode};
      return $byte == ${BYTES.text} ? '7' : $byte == ${BYTES.absent} ? undef : $byte;`,
  }),
  specs: {
    'TestSound.t': 'use Test::More tests => 1; use OneByte; can_ok("OneByte", "value");',
    'wrong.t': 'use Test::More; is(1, 1); is(1, 2); done_testing;',
    'skipped.t': 'use Test::More skip_all => "later";',
    'empty.t': 'use Test::More;',
    'unparsable.t': 'use Test::More; is(1, 1',
  },
  // `use` runs while Perl parses, so each format that is not there becomes an empty module.
  syntaxCheck: [
    'perl',
    '-Isupport',
    '-e',
    `push @INC, sub { \\"1;" };
     for my $file (<STDIN>) { chomp $file; local (@ARGV, $/) = $file; eval "sub {" . <> . "}" or die "$file: $@" }`,
  ],
};

export const STAND_INS = { ruby, php, lua, perl };
