// Package endtoend has only tests. They use Pequod from modules of their own, under the go command, as users do.
//
// The tests that need the standard library compiled anew, as with -race, run only with the flag -thorough.
package endtoend
