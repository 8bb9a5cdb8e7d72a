//go:build amd64.v3 || !(amd64 || 386 || wasm)

package translate

// mayFuse says that the compiler can compute x*y + z with one rounding on this machine.
const mayFuse = true
