package cases

import (
	"fmt"
	"log"
	"strconv"
	"strings"
)

type journal interface{ Note(line string) }

type receipt struct{ id, total int }

func noteBytesA(j journal, n int) {
	var line []byte
	line = append(line, "n="...)
	line = strconv.AppendInt(line, int64(n), 10)
	j.Note(string(line))
}
func noteBytesB(j journal, n int) { j.Note("n=" + strconv.Itoa(n)) }

func declaredEarlyA(j journal, id int) *receipt {
	var r receipt
	r.id = id
	j.Note("paid")
	r.total = 3
	return &r
}

func declaredEarlyB(j journal, id int) *receipt {
	j.Note("paid")
	return &receipt{id: id, total: 3}
}

func indexedPartsA(s string) (n int) {
	for _, part := range strings.Split(s, ",") {
		n += len(part)
	}
	return n
}

func indexedPartsB(s string) (n int) {
	parts := strings.Split(s, ",")
	for i := range parts {
		n += len(parts[i])
	}
	return n
}

func afterFatalA(n int) int {
	if n < 0 {
		log.Fatal("negative")
		return 0
	}
	return n
}

func afterFatalB(n int) int {
	if n < 0 {
		log.Fatal("negative")
	}
	return n
}

func swappedCasesA(done chan struct{}, numbers chan int) int {
	select {
	case <-done:
		return 0
	case n := <-numbers:
		return n
	}
}

func swappedCasesB(done chan struct{}, numbers chan int) int {
	select {
	case n := <-numbers:
		return n
	case <-done:
		return 0
	}
}

func printedListA(r *receipt, ids []int) string { return fmt.Sprintf("%v %d", ids, r.id) }

func printedListB(r *receipt, ids []int) string {
	id := strconv.Itoa(r.id)
	return fmt.Sprint(ids) + " " + id
}

var (
	lowBands = []int{0, 5}
	allBands = [][]int{lowBands, {0, 0}}
)

func nestedTablesA(high bool) int {
	if high {
		return allBands[1][1]
	}
	return allBands[0][1]
}

func nestedTablesB(high bool) int {
	if high {
		return 0
	}
	return lowBands[1]
}
