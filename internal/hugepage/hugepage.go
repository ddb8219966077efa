// Package hugepage allocates large arrays that are used at random places.
package hugepage

import "unsafe"

// Make returns a zeroed slice, which it asks the system to keep in 2 MB pages.
// Those cost 512 times fewer page faults, and far fewer address translations.
func Make[T any](n int) []T {
	s := make([]T, n)
	if size := n * int(unsafe.Sizeof(s[0])); size >= 2<<20 {
		advise(unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), size))
	}
	return s
}
