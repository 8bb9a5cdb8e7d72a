// Package jvm stands in for the JVM frontend until that is in place: it knows no class.
package jvm

import (
	"context"
	"errors"
	"github.com/pequod-go/pequod/internal/ir"
)

type Library struct{}
type Method struct{}

var ErrNoClass = errors.New("x")

func Open([]string) (*Library, error)              { return &Library{}, nil }
func (*Library) Classes() ([]string, error)        { return nil, nil }
func (*Library) Methods(string) ([]*Method, error) { return nil, ErrNoClass }
func (*Library) Translate(context.Context, ...*Method) (*ir.Program, []string, error) {
	return nil, nil, nil
}
func Compile(context.Context, []string, []string, string) error { return nil }
func (*Method) Name() string                                    { return "" }
func (*Method) Class() string                                   { return "" }
func (*Method) Member() string                                  { return "" }
func (*Method) Descriptor() string                              { return "" }
func (*Method) Proc() string                                    { return "" }
func (*Method) Signature() *ir.Signature                        { return nil }
