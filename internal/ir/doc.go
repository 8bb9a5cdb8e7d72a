// Package ir is the language that both frontends produce and the core verifies.
//
// A [Term] is a pure, total expression. Terms are hash-consed and normalised as
// they are built, so equal code is one pointer before any solver starts.
//
// A [Proc] is the language of Zhou, Heath and Harris (skip, assign, if,
// sequence, call) in a normal form: assignments are substituted away, an if
// survives as the guards of the calls under it and as [Ite] terms after it, and
// a loop is a tail-recursive procedure. The triangle numbers are
//
//	proc tri(n)
//	  if 0 < n: call tri(n - 1)
//	  return 0 < n ? n + tri(n - 1).0 : 0
//
// A panic is one more result. Memory is a set of [Region] arrays, which the
// frontends pass around as one State value until linking splits it.
package ir
