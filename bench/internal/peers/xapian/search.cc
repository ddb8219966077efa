// search DATABASE ROUNDS answers each line of standard input from an omindex
// database, and prints the nanoseconds of each round, a tab, and the top ten.
// search DATABASE compact COPY writes a compacted copy, which is faster to search.
#include <chrono>
#include <iostream>
#include <string>
#include <vector>
#include <xapian.h>

int main(int, char** argv) {
  Xapian::Database db(argv[1]);
  if (std::string(argv[2]) == "compact") {
    db.compact(argv[3]);
    return 0;
  }
  Xapian::Enquire enquire(db);
  Xapian::QueryParser parser;
  parser.set_database(db);
  parser.set_stemmer(Xapian::Stem("english"));
  parser.set_stemming_strategy(Xapian::QueryParser::STEM_SOME);

  std::vector<std::string> queries;
  for (std::string line; std::getline(std::cin, line);) queries.push_back(line);
  std::vector<std::string> times(queries.size()), pages(queries.size());
  for (int round = std::stoi(argv[2]); round > 0; round--) {
    for (size_t i = 0; i < queries.size(); i++) {
      auto start = std::chrono::steady_clock::now();
      // With no flags every query is plain words, so that none is a syntax error.
      enquire.set_query(parser.parse_query(queries[i], 0));
      Xapian::MSet top = enquire.get_mset(0, 10);
      std::chrono::nanoseconds took = std::chrono::steady_clock::now() - start;
      times[i] += std::to_string(took.count()) + " ";
      pages[i].clear();
      for (auto hit = top.begin(); hit != top.end(); ++hit) {
        std::string data = hit.get_document().get_data();  // "url=/PATH\n..."
        pages[i] += data.substr(5, data.find('\n') - 5) + " ";
      }
    }
  }
  for (size_t i = 0; i < queries.size(); i++) std::cout << times[i] << '\t' << pages[i] << '\n';
}
