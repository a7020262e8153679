/**
 * Valid Kaitai names that mean something else in some language: keywords, methods that every object has, and names
 * that generated code or a runtime uses for itself. Words that YAML 1.1 or Kaitai's expressions reserve are left out.
 */
const KEYWORDS = `abstract begin break case catch class const continue def default defer del delete do elif else end
  enum except extends final fn for from func function go goto impl import in int interface is lambda let local long
  loop match mod module move my namespace new next nil object operator out package pass private proc ref return self
  static string struct super switch then this throw try type typeof union unless use var void while with yield`;

const METHODS = `clone close constructor destroy equals from_file from_io get get_class get_type hash hash_code init
  initialize inspect isa can length method notify print property prototype read send size str to_s to_string value_of
  wait write`;

const GENERATED = `addr args array bytes cls data err error i idx io it kaitai kaitai_stream kaitai_struct len list map
  option parent pos range raw result root seq stream tmp1 val value vec x`;

/** Pairs that become one name in UpperCamelCase, in lowerCamelCase, or when case and underscores are ignored. */
export const COLLIDING_NAMES = [
  ['word_1', 'word1'],
  ['my_word', 'myword'],
  ['twice', 'twice_'],
  ['thing', 'get_thing'],
  ['slot', 'm_slot'],
] as const;

export const SINGLE_NAMES = [KEYWORDS, METHODS, GENERATED].flatMap((words) => words.split(/\s+/));

export const KEYWORD_NAMES: ReadonlySet<string> = new Set(KEYWORDS.split(/\s+/));

export const RISKY_NAMES: ReadonlySet<string> = new Set([...SINGLE_NAMES, ...COLLIDING_NAMES.flat()]);
