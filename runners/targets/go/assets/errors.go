// Errors, and what a `.kst` calls them.

package kst

import (
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/kaitai-io/kaitai_struct_go_runtime/kaitai"
)

// raised carries an error out of the middle of an expression, as a panic.
type raised struct {
	err error
	// The error is from an operation in the assertion itself, such as `.to_i`, and not from the parser.
	byAssertion bool
}

func (r raised) String() string { return r.err.Error() }

// Must ends the expression when there is an error.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(raised{err: err})
	}
	return value
}

var errInvalidText = errors.New("the bytes are not valid text")

func hasType[E error](err error) bool { return errors.As(err, new(E)) }

var exceptions = map[string]func(error) bool{
	"EndOfStreamError": func(err error) bool {
		return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || hasType[kaitai.EndOfStreamError](err)
	},
	// The runtime has no type for it, and starts the message with the name of its function.
	"DecodingError": func(err error) bool {
		return errors.Is(err, errInvalidText) || strings.HasPrefix(err.Error(), "BytesToStr: ")
	},
	"UndecidedEndiannessError":   hasType[kaitai.UndecidedEndiannessError],
	"ConversionError":            hasType[*strconv.NumError],
	"ValidationNotEqualError":    hasType[kaitai.ValidationNotEqualError],
	"ValidationLessThanError":    hasType[kaitai.ValidationLessThanError],
	"ValidationGreaterThanError": hasType[kaitai.ValidationGreaterThanError],
	"ValidationNotAnyOfError":    hasType[kaitai.ValidationNotAnyOfError],
	"ValidationNotInEnumError":   hasType[kaitai.ValidationNotInEnumError],
	"ValidationExprError":        hasType[kaitai.ValidationExprError],
}

func (r raised) is(name string) bool {
	if name == "AnyError" {
		return !r.byAssertion
	}
	return exceptions[name](r.err)
}
