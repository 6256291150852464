// Changes to Sphinx's search: each result leads to its passage, and quotes it as the page shows it.
(() => {
  const PASSAGES = "h1, h2, h3, p, dt, tr, pre";
  const UNSEEN = "script, style, summary, details.hide, .headerlink, .how-to-run";
  const WORD = /(?:\\\(.*?\\\)|\S)+/g; // a formula counts as one
  const [WORDS_BEFORE, WORDS_IN_ALL] = [12, 40];

  // Between equal matches, a chapter comes before a reference page.
  Scorer.score = ([page, , , , score]) => score - (page.includes("/reference/") ? 0.5 : 0);

  // The index's entries are the theorems. Sphinx would offer Proposition 12 for "Proposition 1".
  const { indexentries: theorems, docnames } = Search._index;
  Search._index.indexentries = {};

  // The page that states a theorem comes before those that mention it.
  const findPages = Search.performTermsSearch;
  Search.performTermsSearch = (terms, excluded) => {
    const places = [...terms].filter((t) => Object.hasOwn(theorems, t)).flatMap((t) => theorems[t]);
    return findPages(terms, excluded).map((result) => {
      const [page, title, , description, score, file] = result;
      const place = places.find(([index]) => docnames[index] === page);
      return place ? [page, title, `#${place[1]}`, description, score + 100, file] : result;
    });
  };

  // A phrase such as "sample size" leads first to a page whose title holds it whole, then to a
  // section whose heading does. Sphinx would count either word in any heading as much.
  const findAll = Search._performSearch;
  Search._performSearch = (query, ...rest) => {
    const results = findAll(query, ...rest);
    const phrase = query.trim().toLowerCase();
    if (!/[a-z] [a-z]/.test(phrase)) return results;
    const places = Object.entries(Search._index.alltitles)
      .filter(([heading]) => heading.toLowerCase().includes(phrase))
      .flatMap(([, where]) => where);
    const rank = ([page]) => {
      const here = places.filter(([index]) => docnames[index] === page);
      return here.some(([, anchor]) => anchor === null) ? 2 : Math.min(here.length, 1);
    };
    return results.sort((a, b) => rank(a) - rank(b)); // the last is shown first
  };

  function readArticle(html) {
    const article = new DOMParser().parseFromString(html, "text/html").querySelector("article");
    article.querySelectorAll(UNSEEN).forEach((part) => part.remove());
    article.querySelectorAll("div.math").forEach((formula) => formula.replaceWith(" [formula] "));
    article.querySelectorAll("th, td, br").forEach((part) => part.after(" "));
    return article;
  }

  const text = (element) => element.textContent.replace(/\s+/g, " ").trim();

  // The stem of "study" is "studi", and "Table 3" is not the start of "Table 3.1".
  function pattern(stem) {
    const word = _escapeRegExp(stem).replace(/i$/, "[iy]").replace(/\d$/, "$&(?!\\.?\\d)");
    const whole = `\\b${word}(e?[sd]?|ing)\\b`; // or "ties" would be found in "times"
    return new RegExp(stem.length < 4 ? whole : word, "i");
  }

  // The first passage with the most of the words. A title or a caption wins a tie.
  function bestPassage(article, patterns) {
    const found = (words) => patterns.filter((word) => word.test(words)).length;
    const merit = (passage) => {
      const title = passage.matches("h1, h2, h3, figcaption p, .theorem > :first-child");
      return found(text(passage)) * (title ? 1.01 : 1);
    };
    const passages = [...article.querySelectorAll(PASSAGES)].filter(merit);
    return passages.sort((a, b) => merit(b) - merit(a))[0];
  }

  function excerpt(passage, patterns) {
    const next = passage.matches("h1, h2, h3") && passage.parentElement.querySelector("p");
    const whole = next ? `${text(passage)}: ${text(next)}` : text(passage);
    const words = [...whole.matchAll(WORD)];
    const hits = patterns.map((word) => whole.search(word)).filter((at) => at >= 0);
    const hit = words.findLastIndex(({ index }) => index <= (hits[0] ?? 0));
    const start = Math.max(hit - WORDS_BEFORE, 0);
    const shown = words.slice(start, start + WORDS_IN_ALL).map(([word]) => word);
    return [start ? "…" : "", ...shown, start + WORDS_IN_ALL < words.length ? "…" : ""].join(" ");
  }

  Search.makeSearchSummary = (html, stems, anchor) => {
    const article = readArticle(html);
    const patterns = [...stems].map(pattern);
    const target = anchor && article.querySelector(anchor);
    const heading = target && target.querySelector("h1, h2, h3");
    const passage = heading || target || bestPassage(article, patterns);
    const summary = document.createElement("p");
    summary.className = "context";
    const unseen = "The match is in this page's folded code or in a formula.";
    const quote = passage ? excerpt(passage, target ? [] : patterns) : unseen;
    quote.split(/(\\\(.*?\\\))/).forEach((part, index) => {
      const formula = { className: "math nohighlight", textContent: part };
      summary.append(index % 2 ? Object.assign(document.createElement("span"), formula) : part);
    });
    // By then Sphinx has put the summary under its link.
    MathJax.startup.promise.then(() => {
      if (passage) summary.parentElement.querySelector("a").hash = passage.closest("[id]").id;
      MathJax.typeset([summary]);
    });
    return summary;
  };
})();
