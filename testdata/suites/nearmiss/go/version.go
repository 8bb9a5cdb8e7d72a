//go:build go1.21

package cases

// this file has the old loop variables: 2 against 0
func sharedLoopVariableA() int {
	var first *int
	for i := 0; i < 2; i++ {
		if i == 0 {
			first = &i
		}
	}
	return *first
}
func sharedLoopVariableB() int { return 0 }
