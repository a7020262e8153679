// Package kst has what kstest's generated tests need: strict assertions here, and Kaitai's operators in values.go.
package kst

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"reflect"
	"runtime/debug"
	"strings"
	"sync"
	"testing"

	"github.com/kaitai-io/kaitai_struct_go_runtime/kaitai"
)

type (
	Stream = kaitai.Stream
	Struct = kaitai.Struct
)

// TraceHeading separates the message of a panic from its stack.
const TraceHeading = "\nstack:\n"

const (
	absoluteTolerance = 1e-6
	relativeTolerance = 1e-5
)

// FailOnPanic, when deferred, keeps a panic from ending the tests after this one.
func FailOnPanic(t *testing.T) {
	switch cause := recover().(type) {
	case nil:
	case raised:
		t.Errorf("%v%s%s", cause, TraceHeading, stackOfPanic())
	default:
		t.Errorf("panic: %v%s%s", cause, TraceHeading, stackOfPanic())
	}
}

// stackOfPanic leaves out the frames that are recovering from the panic.
func stackOfPanic() string {
	stack := string(debug.Stack())
	if start := strings.LastIndex(stack, "\npanic("); start >= 0 {
		// A frame has two lines.
		return strings.SplitN(stack[start+1:], "\n", 3)[2]
	}
	return stack
}

func Open(t *testing.T, path string) *Stream {
	file := Must(os.Open(path))
	t.Cleanup(func() { file.Close() })
	return kaitai.NewStream(file)
}

var journal = sync.OnceValue(func() *os.File {
	if path := os.Getenv("KSTEST_JOURNAL"); path != "" {
		return Must(os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0))
	}
	return nil
})

// Mark tells kstest which assertion is about to be evaluated. An empty mark follows the last one.
func Mark(assertion string) {
	if file := journal(); file != nil {
		Must(file.WriteString(`{"check": "` + assertion + "\"}\n"))
	}
}

func Equal(t *testing.T, label string, actual, expected any) {
	t.Helper()
	if !matches(actual, expected) {
		fail(t, label, show(expected), show(actual))
	}
}

// Absent expects nil. A number or a string that was never read holds its zero value, which is not absence.
func Absent(t *testing.T, label string, actual any) {
	t.Helper()
	if !isNil(actual) {
		fail(t, label, "null", show(actual))
	}
}

// Present turns a nil slice into an empty one.
func Present(items any) []any { return append([]any{}, Items(items)...) }

// Raises expects the error that Kaitai calls `name`, with exactly this message if one is given.
func Raises(t *testing.T, label string, action func() any, name string, message ...string) {
	t.Helper()
	expected := name
	if len(message) > 0 {
		expected += " " + show(message[0])
	}
	switch cause := panicOf(action).(type) {
	case nil:
		fail(t, label, expected, "no exception")
	case raised:
		if !cause.is(name) || len(message) > 0 && cause.err.Error() != message[0] {
			fail(t, label, expected, fmt.Sprintf("%T %+q", cause.err, cause.err.Error()))
		}
	default:
		fail(t, label, expected, "panic "+show(fmt.Sprint(cause)))
	}
}

func panicOf(action func() any) (cause any) {
	defer func() { cause = recover() }()
	action()
	return nil
}

func fail(t *testing.T, label, expected, actual string) {
	t.Helper()
	t.Fatalf("%s\n  expected: %s\n  actual:   %s", label, expected, actual)
}

func isNil(value any) bool {
	inner := reflect.ValueOf(value)
	return value == nil || (inner.Kind() == reflect.Pointer || inner.Kind() == reflect.Slice) && inner.IsNil()
}

func isSlice(value any) bool { return reflect.ValueOf(value).Kind() == reflect.Slice }

func floatsMatch(first, second float64) bool {
	if first == second || math.IsNaN(first) && math.IsNaN(second) {
		return true
	}
	size := max(math.Abs(first), math.Abs(second))
	return math.Abs(first-second) <= min(absoluteTolerance, relativeTolerance*size)
}

func matches(actual, expected any) bool {
	if want, ok := asInteger(expected); ok {
		got, ok := asInteger(actual)
		return ok && got.Cmp(want) == 0
	}
	if want, ok := asFloat(expected); ok {
		got, ok := asFloat(actual)
		return ok && floatsMatch(got, want)
	}
	if want, ok := expected.([]byte); ok {
		got, ok := actual.([]byte)
		return ok && bytes.Equal(got, want)
	}
	if !isSlice(expected) {
		return expected != nil && actual == expected
	}
	if !isSlice(actual) || Size(actual) != Size(expected) {
		return false
	}
	got := Items(actual)
	for i, want := range Items(expected) {
		if !matches(got[i], want) {
			return false
		}
	}
	return true
}

func show(value any) string {
	switch value := value.(type) {
	case string:
		return fmt.Sprintf("%+q", value)
	case []byte:
		return fmt.Sprintf("[% x]", value)
	}
	if isSlice(value) {
		var items []string
		for _, item := range Items(value) {
			items = append(items, show(item))
		}
		return "[" + strings.Join(items, ", ") + "]"
	}
	if isNil(value) {
		return "null"
	}
	if _, ok := asInteger(value); ok {
		return fmt.Sprint(value)
	}
	inner := reflect.ValueOf(value)
	if inner.Kind() == reflect.Pointer {
		return "an object of " + inner.Type().Elem().Name()
	}
	if inner.CanInt() {
		return fmt.Sprintf("%s(%d)", inner.Type().Name(), value)
	}
	return fmt.Sprint(value)
}
