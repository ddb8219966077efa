package main

import "github.com/spf13/cobra"

func (a *app) indexCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "index",
		Short: "Rank and index the stored crawl again",
		Long: `Index rebuilds index.db from the stored crawl, without fetching anything.
Run it after changing settings, or to replace a damaged index. Searches go on
meanwhile, and the old index stays if it fails.`,
		Example: `  surfer index
  surfer index --trusted trusted.txt
  surfer index --scores beam-output`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return a.buildIndex(cmd.Context()) },
	}
	a.setting(cmd.Flags(), "trusted", "rank.trusted", "trust the pages listed in `FILE` instead of the start pages")
	a.setting(cmd.Flags(), "distrusted", "spam.distrusted", "demote the pages listed in `FILE`")
	a.setting(cmd.Flags(), "scores", "rank.scores", "take PageRank and TrustRank from surfer-beam's output in `DIR`")
	return cmd
}
