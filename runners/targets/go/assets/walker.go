// Writes the values that a generated walker visits, a line for each.

package kst

import (
	"bufio"
	"bytes"
	"fmt"
	"os"
	"reflect"
	"strings"

	"github.com/kaitai-io/kaitai_struct_go_runtime/kaitai"
)

type walkedType struct {
	index   int
	members func(object any)
}

type Walker struct {
	errors []string
	types  map[reflect.Type]walkedType
	output *bufio.Writer
	follow string
}

// NewWalker takes the names under which errors are written.
func NewWalker(errors ...string) *Walker {
	return &Walker{errors: errors, types: map[reflect.Type]walkedType{}}
}

// AddType says how to write the members of an object of type T.
func AddType[T any](w *Walker, index int, members func(object T)) {
	w.types[reflect.TypeFor[T]()] = walkedType{index, func(object any) { members(object.(T)) }}
}

// Value writes anything but an array.
func (w *Walker) Value(value any) {
	inner := reflect.ValueOf(value)
	if data, ok := value.([]byte); ok {
		fmt.Fprintf(w.output, "x %x\n", data)
	} else if isNil(value) {
		fmt.Fprintln(w.output, "n")
	} else if inner.CanInt() || inner.CanUint() {
		fmt.Fprintf(w.output, "i %d\n", value)
	} else if inner.CanFloat() {
		fmt.Fprintln(w.output, "f", strings.TrimPrefix(strings.ToLower(fmt.Sprint(inner.Float())), "+"))
	} else if inner.Kind() == reflect.Bool {
		fmt.Fprintln(w.output, "b", Bit(value))
	} else if inner.Kind() == reflect.String {
		fmt.Fprintf(w.output, "s %x\n", value)
	} else if walked, ok := w.types[inner.Type()]; ok {
		fmt.Fprintln(w.output, "{", walked.index)
		walked.members(value)
		fmt.Fprintln(w.output, "}")
	} else {
		fmt.Fprintln(w.output, "u", show(value))
	}
}

// Array returns a function that writes an array, given one that writes an item.
func (w *Walker) Array(writeItem func(any)) func(any) {
	return func(value any) {
		if !isSlice(value) {
			w.Value(value)
			return
		}
		items := reflect.ValueOf(value)
		fmt.Fprintln(w.output, "[", items.Len())
		for i := range items.Len() {
			writeItem(items.Index(i).Interface())
		}
		fmt.Fprintln(w.output, "]")
	}
}

// Follow says whether to read the next recursive instance.
func (w *Walker) Follow() bool {
	follows := strings.HasPrefix(w.follow, "1")
	w.follow = w.follow[min(1, len(w.follow)):]
	if !follows {
		fmt.Fprintln(w.output, "?")
	}
	return follows
}

// Instance writes what `read` returns, or the parser's error. Any other panic goes on.
func (w *Walker) Instance(read func() any, write func(any)) {
	if value, ok := w.attempt(read); ok {
		write(value)
	}
}

func (w *Walker) attempt(read func() any) (value any, ok bool) {
	defer func() {
		if ok {
			return
		}
		cause := recover()
		if failure, isError := cause.(raised); isError {
			for _, name := range w.errors {
				if failure.is(name) {
					fmt.Fprintln(w.output, "!", name, strings.Join(strings.Fields(failure.String()), " "))
					return
				}
			}
		}
		panic(cause)
	}()
	return read(), true
}

// WalkAll walks each input that the file `list` names. All paths are relative to `workspace`.
func (w *Walker) WalkAll(workspace, list string, parse func(*Stream) any) {
	for _, line := range strings.Split(string(Must(os.ReadFile(workspace+list))), "\n") {
		if fields := strings.Split(line, "\t"); len(fields) == 3 {
			w.follow = fields[2]
			w.walk(workspace+fields[0], workspace+fields[1], parse)
		}
	}
}

func (w *Walker) walk(dataPath, outputPath string, parse func(*Stream) any) {
	file := Must(os.Create(outputPath))
	defer file.Close()
	w.output = bufio.NewWriter(file)
	defer func() { Must(file, w.output.Flush()) }()
	// The runtime does not buffer, so on a file each value would cost a system call.
	stream := kaitai.NewStream(bytes.NewReader(Must(os.ReadFile(dataPath))))
	w.Instance(func() any { return parse(stream) }, w.Value)
	fmt.Fprintln(w.output, "end")
}
