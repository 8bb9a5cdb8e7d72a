package translate

import (
	"slices"

	"github.com/pequod-go/pequod/frontend/jvm/internal/arith"
	cf "github.com/pequod-go/pequod/frontend/jvm/internal/classfile"
	"github.com/pequod-go/pequod/frontend/jvm/internal/frames"
	"github.com/pequod-go/pequod/internal/ir"
	"github.com/pequod-go/pequod/internal/ir/memory"
)

// switchHash replaces the hashCode that starts a switch on a string, and otherwise returns nil. The switch goes on only
// to compare the string with the labels of that hash, so the hash of a string that is no label does not matter.
func (b *methodBuilder) switchHash(step *frames.Step, args []operand) *ir.Term {
	next := &b.method.Steps[b.at+1]
	if step.Constant.Member != (cf.Member{Class: "java/lang/String", Name: "hashCode", Descriptor: "()I"}) ||
		next.Op != cf.Switch || next.Leader || step.Leader || b.method.Steps[b.at-1].Op != cf.Load {
		return nil
	}
	unused := int32(0)
	for slices.ContainsFunc(next.Cases, func(c cf.Case) bool { return c.Key == unused }) {
		unused++
	}
	hash := arith.Int(int(unused))
	for _, c := range next.Cases {
		for at := c.Target; at != next.Target; {
			label, onward := b.labelTest(at, b.method.Steps[b.at-1].Local)
			if label == nil || hashOf(label.Chars()) != c.Key {
				return nil
			}
			matches := ir.Eq(memory.StringText(args[0].term), memory.StringText(arith.Constant(label)))
			hash, at = ir.Ite(matches, arith.Int(int(c.Key)), hash), onward
		}
	}
	return hash
}

// labelTest reads the instructions for `if (!local.equals(label)) goto onward`, if they start at an index.
func (b *methodBuilder) labelTest(at, local int) (label *cf.Constant, onward int) {
	in := b.method.Body.Instructions[at:]
	if len(in) < 4 || in[0].Op != cf.Load || in[0].Local != local || in[1].Op != cf.Push || in[1].Constant.Tag != cf.TagString ||
		in[2].Op != cf.InvokeVirtual || in[2].Constant.Member.String() != "java.lang.String.equals(java.lang.Object)" ||
		in[3].Op != cf.IfZero || in[3].Test != cf.Equal || in[3].Target <= at {
		return nil, 0
	}
	return in[1].Constant, in[3].Target
}

func hashOf(chars []uint16) (hash int32) {
	for _, char := range chars {
		hash = 31*hash + int32(char)
	}
	return hash
}
