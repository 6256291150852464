title: The sign test under ranked-set sampling
# The authors come from CITATION.cff.
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", _build, build]
bibtex_bibfiles: [book/references.bib]

execute:
  execute_notebooks: force
  timeout: 300
  stderr_output: error

latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false
  latex_documents:
    targetname: book.tex

sphinx:
  recursive_update: true # so that the options below add to those under html and repository
  local_extensions:
    rssbook: book/_ext
  config:
    # Listed in full to leave out sphinx_thebe, which is unused and puts a script error on each page.
    extensions:
      - sphinx_togglebutton
      - sphinx_copybutton
      - myst_nb
      - jupyter_book
      - sphinx_comments
      - sphinx_external_toc
      - sphinx_book_theme
      - sphinxcontrib.bibtex
      - sphinx.ext.autodoc
      - sphinx.ext.napoleon
      - sphinx-mathjax-offline
      - sphinx_reredirects
      - rssbook
    redirects:
      book/samawi_pararai/unequal_spreads: ../beyond/paired_designs.html
      book/using/adaptive: ../beyond/adaptive.html
      book/using/explorer: ../beyond/explorer.html
      book/using/nests: ../beyond/nests.html
      book/using/penguins: ../beyond/penguins.html
    html_static_path: [book/_static, book/_ext/rssbook/static]
    html_css_files: [book.css, download.css]
    html_scaled_image_link: false
    html_context:
      default_mode: auto
    html_theme_options:
      navbar_persistent: []
      footer_content_items: [copyright.html, extra-footer.html] # then the citation and downloads
    nb_execution_raise_on_error: true
    nb_merge_streams: true
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    myst_heading_anchors: 3
    autodoc_typehints: none
    autodoc_member_order: bysource
    napoleon_custom_sections: [[Attributes, params_style]]
    napoleon_use_param: false
    napoleon_use_rtype: false
    toc_object_entries_show_parents: hide
    numfig_secnum_depth: 0 # one run of numbers, so that none looks like a paper's Table 3.1
    numfig_format: {figure: "Fig.\u00a0%s", table: "Table\u00a0%s"}
    latex_additional_files: [book/_print/rssbook.sty]
    latex_show_pagerefs: true # on paper a link needs its page
    latex_domain_indices: false
    latex_elements:
      papersize: a4paper
      pointsize: 11pt
      extraclassoptions: oneside
      babel: \usepackage{babel}
      fontpkg: |
        \usepackage{unicode-math}
        \setmainfont{texgyrepagella}[Extension=.otf, UprightFont=*-regular, BoldFont=*-bold,
          ItalicFont=*-italic, BoldItalicFont=*-bolditalic]
        \setmathfont{texgyrepagella-math.otf}
        \setmonofont{DejaVuSansMono}[Extension=.ttf, Scale=0.85, HyphenChar=None,
          BoldFont=*-Bold, ItalicFont=*-Oblique, BoldItalicFont=*-BoldOblique]
      fncychap: ""
      makeindex: ""
      printindex: ""
      figure_align: "!htbp"
      sphinxsetup: >-
        hmargin=78pt, vmargin=27mm, TitleColor=black,
        InnerLinkColor={rgb}{0,0.3,0.5}, OuterLinkColor={rgb}{0,0.3,0.5},
        VerbatimColor={gray}{0.96}, verbatimwithframe=false, pre_border-radius=0pt,
        verbatimforcewraps, verbatimhintsturnover=false
      preamble: \usepackage{rssbook}
