package index

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/surfer/surfer/internal/postings"
)

// copyBits is how far apart the sketches of near-duplicates may be. So they
// agree in at least one of copyBits+1 bands.
const (
	copyBits = 3
	bandBits = 64 / (copyBits + 1)
)

// groupCopies returns the columns of the pages that have near-duplicates, and
// of each one's original. A page joins the first original that it is close to,
// so that a chain of small changes does not become one group.
func groupCopies(sketches []uint64) (copies, originals []byte) {
	const mostTried = 64 // in a band, which bounds the time for a site of lookalikes
	original := make([]int32, len(sketches))
	grouped := make([]bool, len(sketches))
	// Each band chains its originals, from the latest back, as 1 + their ids.
	latest := make([][1 << bandBits]int32, copyBits+1)
	earlier := make([][copyBits + 1]int32, len(sketches))
	for page, sketch := range sketches {
		original[page] = int32(page)
		for band := 0; band <= copyBits && sketch != 0; band++ {
			next := latest[band][uint16(sketch>>(band*bandBits))]
			for tried := 0; next != 0 && tried < mostTried; next, tried = earlier[next-1][band], tried+1 {
				if bits.OnesCount64(sketch^sketches[next-1]) <= copyBits {
					original[page] = min(original[page], next-1)
				}
			}
		}
		if int(original[page]) != page {
			grouped[page], grouped[original[page]] = true, true
			continue
		}
		for band := 0; band <= copyBits && sketch != 0; band++ {
			head := &latest[band][uint16(sketch>>(band*bandBits))]
			earlier[page][band], *head = *head, int32(page)+1
		}
	}
	if !slices.Contains(grouped, true) {
		return nil, nil
	}
	copies = make([]byte, (len(grouped)/postings.Window+1)*postings.Window/8)
	for page, ok := range grouped {
		if ok {
			copies[page/8] |= 1 << (page % 8)
		}
	}
	originals, _ = binary.Append(nil, binary.LittleEndian, original)
	return copies, originals
}
