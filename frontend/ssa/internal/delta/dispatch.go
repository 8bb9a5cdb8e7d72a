package delta

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/pequod-go/pequod/frontend/ssa/internal/describe"
	"github.com/pequod-go/pequod/frontend/ssa/internal/load"
	"github.com/pequod-go/pequod/internal/ir/outline"
)

// mayDispatch is [outline.Change.MayDispatch].
func (c *comparison) mayDispatch(from, target *outline.Item) bool {
	c.Lock.Lock()
	defer c.Lock.Unlock()
	caller := c.pairOf(from)
	if target == nil {
		return caller == nil || c.old.isDynamic(caller.old) || c.new.isDynamic(caller.new)
	}
	callee := c.pairOf(target)
	if caller == nil || callee == nil {
		return false
	}
	if len(callee.decls()) == 0 { // it is promoted in both versions, and so is known by its name alone
		return slices.ContainsFunc(c.new.named(caller.new), func(d *load.Decl) bool { return c.new.code(d).mayInvoke(memberName(target.Name)) })
	}
	return c.old.mayDispatch(caller.old, callee.old) || c.new.mayDispatch(caller.new, callee.new)
}

func (c *comparison) pairOf(code *outline.Item) *pair {
	return cmp.Or(c.pairs[keyOf(token.FUNC, code.Name)], c.pairs[keyOf(token.VAR, code.Name)])
}

// isDynamic reports whether decls may come to any call whose callee is not named.
func (v *version) isDynamic(decls []*load.Decl) bool {
	return slices.ContainsFunc(v.named(decls), func(d *load.Decl) bool {
		code := v.code(d)
		return len(code.invokes)+len(code.applies)+len(code.lends) > 0
	})
}

func (c *code) mayInvoke(method string) bool {
	return isConventional(method) && len(c.lends) > 0 || slices.ContainsFunc(c.invokes, func(i invocation) bool { return i.method == method })
}

// named lists decls and the outlined functions that they name, at any remove.
func (v *version) named(decls []*load.Decl) []*load.Decl {
	return closure(decls, func(d *load.Decl) []*load.Decl {
		return slices.DeleteFunc(slices.Clone(v.code(d).named), func(other *load.Decl) bool { return v.outlines[other] == nil })
	})
}

// callers lists the code that names the function d, or may call it through an interface.
func (v *version) callers(d *load.Decl) []*load.Decl {
	return slices.DeleteFunc(slices.Clone(v.users[d]), func(user *load.Decl) bool {
		if !hasCode(user) {
			return true
		}
		code := v.code(user)
		return !code.unreadable && !slices.Contains(code.named, d) && !v.invokesMethod(code, d)
	})
}

func (v *version) mayDispatch(from, targets []*load.Decl) bool {
	if len(from) == 0 || len(targets) == 0 {
		return false
	}
	reached := v.named(from)
	leading := closure(targets, v.callers) // all that may come to the targets
	isReached, leads := setOf(reached), setOf(leading)
	var signatures []string
	for _, d := range leading {
		for _, value := range v.code(d).values {
			if leads[value.decl] && (!isReached[d] || value.decl != d) { // the literals of what is reached are compared with it
				signatures = append(signatures, value.signature)
			}
		}
	}
	return slices.ContainsFunc(reached, func(d *load.Decl) bool {
		code := v.code(d)
		return slices.ContainsFunc(signatures, code.mayApply) || slices.ContainsFunc(leading, func(method *load.Decl) bool {
			return method.ReceiverName() != "" && (v.invokesMethod(code, method) || v.lendsMethod(code, method))
		})
	})
}

func (c *code) mayApply(signature string) bool {
	return slices.Contains(c.applies, signature) || slices.ContainsFunc(c.lends, func(t types.Type) bool {
		return describe.TypeID(t.Underlying()) == signature
	})
}

func (v *version) invokesMethod(c *code, method *load.Decl) bool {
	return method.ReceiverName() != "" && slices.ContainsFunc(c.invokes, func(i invocation) bool {
		return i.method == memberName(method.Name()) && v.mayHold(i.receiver, method)
	})
}

// mayHold reports whether an interface may hold a value that has method: one of its own type, or of a type that embeds that.
func (v *version) mayHold(t types.Type, method *load.Decl) bool {
	object, err := method.Object(method.Name())
	wanted, _, _ := types.LookupFieldOrMethod(t, true, method.Package.Types, memberName(method.Name()))
	named, _ := types.Unalias(t).(*types.Named)
	if err != nil || wanted == nil || method.Generic() || named == nil || named.TypeArgs().Len() > 0 {
		return true
	}
	owner := method.Package.Lookup(method.ReceiverName())
	return describe.TypeID(wanted.Type()) == describe.TypeID(object.Type()) &&
		(describe.Implements(types.NewPointer(typeOf(owner)), t) || v.isEmbedded(owner))
}

// isEmbedded reports whether any outlined struct may embed the type d.
func (v *version) isEmbedded(d *load.Decl) bool {
	for _, user := range v.users[d] {
		for node := range ast.Preorder(user.Syntax()) {
			if spec, ok := node.(*ast.TypeSpec); ok && spec.Assign.IsValid() {
				return true
			}
			if fields, ok := node.(*ast.StructType); ok && slices.ContainsFunc(fields.Fields.List, func(field *ast.Field) bool {
				return len(field.Names) == 0 && slices.Contains(user.Tokens(field.Type), d.Name())
			}) {
				return true
			}
		}
	}
	return false
}

// lendsMethod reports whether code hands a library a value on which it may call method.
func (v *version) lendsMethod(code *code, method *load.Decl) bool {
	name, owner := memberName(method.Name()), method.Package.Lookup(method.ReceiverName())
	return slices.ContainsFunc(code.lends, func(t types.Type) bool {
		if !types.IsInterface(t) {
			named, ok := types.Unalias(t).(*types.Named)
			return ok && promotes(named, func(t *types.Named) bool { return declOf(t) == owner }) && v.isDispatched(method)
		}
		if describe.MethodSet(t).Lookup(method.Package.Types, name) != nil {
			return v.mayHold(t, method)
		}
		receiver := typeOf(owner)
		return isConventional(name) && (receiver == nil || owner.Generic() || describe.Implements(types.NewPointer(receiver), t))
	})
}
