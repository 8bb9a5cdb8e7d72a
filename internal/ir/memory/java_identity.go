package memory

import "github.com/pequod-go/pequod/internal/ir"

// ValueIdentity is the flag that code raises if it can tell two equal strings or boxes of the JVM apart.
// In a program where none does, making one allocates nothing.
var ValueIdentity = ir.NewRegion(ir.Region{Name: "jvm identity", Sort: ir.Bool, Flag: true})
