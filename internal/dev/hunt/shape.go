package hunt

import "fmt"

// A shape is a parameter list together with a precondition that leaves few enough inputs to try them all.
// The files in oracle/ have a function for each shape, under its name, that does so.
type shape struct {
	name       string
	goParams   string
	javaParams string // empty if Java has no such inputs
	pre        string
	scalars    []string // int8 values that can be read
	places     []string // int8 places that can be read and written
	slices     []string
}

var (
	scalarShape = &shape{
		name: "scalars", goParams: "a, b int8", javaParams: "byte a, byte b", scalars: []string{"a", "b"},
	}
	sliceShape = &shape{
		name: "slices", goParams: "s, t []int8, a int8", javaParams: "byte[] s, byte[] t, byte a",
		pre:     narrowSlice("s") + " && " + narrowSlice("t") + " && " + narrow("a"),
		scalars: []string{"a"}, slices: []string{"s", "t"},
	}
	cellShape = &shape{
		name: "cells", goParams: "p, q *cell, a int8", javaParams: "Cell p, Cell q, byte a",
		pre:     narrowCell("p") + " && " + narrowCell("q") + " && " + narrow("a"),
		scalars: []string{"a"}, places: []string{"p.x", "p.y", "q.x", "q.y"},
	}
	interiorShape = &shape{
		name: "interiors", goParams: "s []int8, p *cell, r *int8",
		pre:    narrowSlice("s") + " && " + narrowCell("p") + " && (r == nil || " + narrow("*r") + ")",
		places: []string{"p.x", "p.y", "(*r)", "(*r)"}, slices: []string{"s"},
	}
	textShape = &shape{name: "texts", goParams: "s string", pre: "len(s) <= 2"}
	mapShape  = &shape{name: "maps", goParams: "m map[bool]int8"}

	javaShapes = []*shape{scalarShape, scalarShape, sliceShape, cellShape}
	goShapes   = []*shape{scalarShape, scalarShape, scalarShape, sliceShape, sliceShape, cellShape, interiorShape, textShape, mapShape}
)

func narrow(value string) string { return fmt.Sprintf("-2 <= %s && %[1]s <= 1", value) }

func narrowSlice(s string) string {
	return fmt.Sprintf("len(%s) <= 2 && (len(%[1]s) < 1 || %s) && (len(%[1]s) < 2 || %[3]s)", s, narrow(s+"[0]"), narrow(s+"[1]"))
}

func narrowCell(p string) string {
	return fmt.Sprintf("(%s == nil || %s && %s)", p, narrow(p+".x"), narrow(p+".y"))
}
