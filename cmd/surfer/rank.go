package main

import (
	"github.com/spf13/cobra"
)

func init() { commands = append(commands, (*app).rankCommand) }

func (a *app) rankCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "rank"}
	source := a.graphFlags(cmd)
	cmd.RunE = func(*cobra.Command, []string) error {
		return source.with(func(g *namedGraph) error {
			a.out.Linef("%d nodes, %d links", g.Nodes(), g.Links())
			return nil
		})
	}
	return cmd
}
