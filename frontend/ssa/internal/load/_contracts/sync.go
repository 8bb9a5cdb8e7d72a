package sync

// The real one skips Done if f panics, which ends the program either way.
func _WaitGroup_Go(wg *WaitGroup, f func()) {
	wg.Add(1)
	go func() {
		defer wg.Done()
		f()
	}()
}
