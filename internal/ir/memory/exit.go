package memory

import "github.com/pequod-go/pequod/internal/ir"

// ExitCtor makes what a procedure gives in place of a panic when the run has ended the program or its own thread.
// That is no panic: it agrees only with another exit that comes after the same outside calls.
// Its field says whether deferred calls still run, as they do after runtime.Goexit.
var ExitCtor = ir.NewCtor("exit", ir.Box, ir.Bool)
