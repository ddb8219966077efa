package power

import (
	"strconv"
	"strings"

	"github.com/surfer/surfer/cmd/surfer-beam/internal/blocks"
	"github.com/surfer/surfer/cmd/surfer-beam/internal/stripes"
)

// Table names the text file, one for each block, that the stage of [Ranking.Write] leaves.
const Table = "table"

// Write returns the stage that prints the scores after some steps.
func (r Ranking) Write(steps int) blocks.Stage { return write{r, steps} }

type write struct {
	Ranking
	Steps int
}

func (s write) Run(b *blocks.Block) error {
	names, err := stripes.Names.Load(b)
	if err != nil {
		return err
	}
	vectors, err := s.file(s.Steps).Load(b)
	if err != nil {
		return err
	}
	// With no list all nodes are trusted alike, and TrustRank is PageRank.
	pageRank, trustRank := vectors[0], vectors[len(vectors)-1]
	var text []byte
	for u, name := range names {
		p, t := float64(pageRank[u])/one, float64(trustRank[u])/one
		text = append(text, quote(name)...)
		for _, x := range [...]float64{p, t, (p - t) / p} {
			text = strconv.AppendFloat(append(text, '\t'), x, 'g', -1, 64)
		}
		text = append(text, '\n')
	}
	return b.Files.Write(b.Context(), b.Name(Table, b.ID), text)
}

// quote keeps a name in one column, as CSV would.
func quote(name string) string {
	if strings.Contains(name, "\t") || strings.HasPrefix(name, `"`) {
		return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	return name
}
