package spamreport

import (
	"slices"
	"strings"
)

// Against returns what the report holds against a node, or "".
func (r *Report) Against(node string) string {
	var charges []string
	for _, f := range r.Farms {
		if slices.Contains(f.Targets, node) {
			charges = append(charges, "the target of a link farm")
		} else if slices.Contains(f.Members, node) {
			charges = append(charges, "in the link farm of "+strings.Join(f.Targets, ", "))
		}
	}
	for _, s := range r.Suspects {
		if s.Node == node {
			charges = append(charges, s.Reason)
		}
	}
	return strings.Join(charges, "; ")
}
