// Kaitai's operators and methods, with their documented meaning and without the runtime under test. Integers have any
// size, and strings count code points. A value of the wrong type is a panic.

package kst

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var (
	Infinity = math.Inf(1)
	NaN      = math.NaN()
)

// asInteger does not accept an enum, which has a named type.
func asInteger(value any) (*big.Int, bool) {
	switch value := value.(type) {
	case *big.Int:
		return value, true
	case int, int8, int16, int32, int64:
		return big.NewInt(reflect.ValueOf(value).Int()), true
	case uint, uint8, uint16, uint32, uint64:
		return new(big.Int).SetUint64(reflect.ValueOf(value).Uint()), true
	}
	return nil, false
}

func asFloat(value any) (float64, bool) {
	if single, ok := value.(float32); ok {
		return float64(single), true
	}
	double, ok := value.(float64)
	return double, ok
}

func require(fits bool, value any, kind string) {
	if !fits {
		panic(show(value) + " is not " + kind)
	}
}

func integer(value any) *big.Int {
	number, ok := asInteger(value)
	require(ok, value, "an integer")
	return number
}

func index(value any) int {
	number := integer(value)
	require(number.Sign() >= 0 && number.BitLen() < 32, value, "an index")
	return int(number.Int64())
}

func Real(value any) float64 {
	number, ok := asFloat(value)
	require(ok, value, "a float")
	return number
}

func Single(value any) float32 { return float32(Real(value)) }
func Truth(value any) bool     { return value.(bool) }
func Text(value any) string    { return value.(string) }

// As is a cast, which lets an absent value through.
func As[T any](value any) (cast T) {
	if isNil(value) {
		return cast
	}
	return value.(T)
}

// Unexported reads `_parent`, `_root` and the fields without a name, which are not exported.
func Unexported(object any, name string) any {
	field := reflect.ValueOf(object).Elem().FieldByName(name)
	return reflect.NewAt(field.Type(), unsafe.Pointer(field.UnsafeAddr())).Elem().Interface()
}

func Choose(condition any, yes, no func() any) any {
	if Truth(condition) {
		return yes()
	}
	return no()
}

func Big(digits string) *big.Int   { return ParseInt(digits, 10) }
func Add(a, b any) *big.Int        { return new(big.Int).Add(integer(a), integer(b)) }
func Subtract(a, b any) *big.Int   { return new(big.Int).Sub(integer(a), integer(b)) }
func Multiply(a, b any) *big.Int   { return new(big.Int).Mul(integer(a), integer(b)) }
func FloorDiv(a, b any) *big.Int   { return new(big.Int).Quo(Subtract(a, FloorMod(a, b)), integer(b)) }
func BitAnd(a, b any) *big.Int     { return new(big.Int).And(integer(a), integer(b)) }
func BitOr(a, b any) *big.Int      { return new(big.Int).Or(integer(a), integer(b)) }
func BitXor(a, b any) *big.Int     { return new(big.Int).Xor(integer(a), integer(b)) }
func ShiftLeft(a, b any) *big.Int  { return new(big.Int).Lsh(integer(a), uint(index(b))) }
func ShiftRight(a, b any) *big.Int { return new(big.Int).Rsh(integer(a), uint(index(b))) }
func Negate(a any) *big.Int        { return new(big.Int).Neg(integer(a)) }
func Invert(a any) *big.Int        { return new(big.Int).Not(integer(a)) }
func CompareInts(a, b any) int     { return integer(a).Cmp(integer(b)) }
func Digits(a any) string          { return integer(a).String() }

func FloorMod(a, b any) *big.Int {
	rest := new(big.Int).Rem(integer(a), integer(b))
	if rest.Sign()*integer(b).Sign() < 0 {
		return Add(rest, b)
	}
	return rest
}

func ToFloat(a any) float64 {
	number, _ := integer(a).Float64()
	return number
}

func Truncate(a any) *big.Int {
	number, _ := big.NewFloat(Real(a)).Int(nil)
	require(number != nil, a, "finite")
	return number
}

func Bit(a any) int {
	if Truth(a) {
		return 1
	}
	return 0
}

func EnumId(member any) *big.Int {
	if number, ok := asInteger(member); ok {
		return number
	}
	return big.NewInt(reflect.ValueOf(member).Int())
}

func TextLength(text any) int  { return len([]rune(Text(text))) }
func CompareText(a, b any) int { return strings.Compare(Text(a), Text(b)) }

func Substring(text, from, to any) string {
	return string(slices.Clip([]rune(Text(text)))[index(from):index(to)])
}

func Reverse(text any) string {
	runes := []rune(Text(text))
	slices.Reverse(runes)
	return string(runes)
}

func ParseInt(text, radix any) *big.Int {
	number, ok := new(big.Int).SetString(Text(text), index(radix))
	if !ok {
		panic(raised{err: &strconv.NumError{Func: "ParseInt", Num: Text(text), Err: strconv.ErrSyntax}, byAssertion: true})
	}
	return number
}

func BytesOf(items ...any) []byte {
	result := make([]byte, len(items))
	for i, item := range items {
		result[i] = byte(BitAnd(item, 0xff).Int64())
	}
	return result
}

func ByteAt(data, at any) byte  { return data.([]byte)[index(at)] }
func MinByte(data any) byte     { return slices.Min(data.([]byte)) }
func MaxByte(data any) byte     { return slices.Max(data.([]byte)) }
func CompareBytes(a, b any) int { return bytes.Compare(a.([]byte), b.([]byte)) }

// The encodings that Kaitai knows and the IANA index lacks.
var encodings = map[string]encoding.Encoding{
	"ASCII":    unicode.UTF8,
	"SJIS":     japanese.ShiftJIS,
	"UTF-32BE": utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	"UTF-32LE": utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM),
}

func Decode(data any, name string) string {
	found := encodings[strings.ToUpper(name)]
	if found == nil {
		found, _ = ianaindex.IANA.Encoding(name)
	}
	if found == nil {
		panic(fmt.Sprintf("unknown encoding %q", name))
	}
	raw := data.([]byte)
	text, err := found.NewDecoder().Bytes(raw)
	// The decoders replace invalid bytes without an error.
	isInvalid := strings.EqualFold(name, "UTF-8") && !utf8.Valid(raw) ||
		strings.EqualFold(name, "ASCII") && slices.ContainsFunc(raw, func(each byte) bool { return each >= utf8.RuneSelf })
	if err != nil || isInvalid {
		panic(raised{err: fmt.Errorf("%w in %s", errInvalidText, name), byAssertion: true})
	}
	return string(text)
}

func Items(slice any) []any {
	if isNil(slice) {
		return nil
	}
	items := make([]any, Size(slice))
	for i := range items {
		items[i] = reflect.ValueOf(slice).Index(i).Interface()
	}
	return items
}

func Size(slice any) int {
	require(isSlice(slice), slice, "an array")
	return reflect.ValueOf(slice).Len()
}

func At[T any](items []T, at any) T { return items[index(at)] }
func Min(slice any) any             { return slices.MinFunc(Items(slice), compareItems) }
func Max(slice any) any             { return slices.MaxFunc(Items(slice), compareItems) }

func compareItems(a, b any) int {
	switch a.(type) {
	case string:
		return CompareText(a, b)
	case []byte:
		return CompareBytes(a, b)
	case float32, float64:
		return cmp.Compare(Real(a), Real(b))
	}
	return CompareInts(a, b)
}
