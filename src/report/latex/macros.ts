/** What the report is set with. It uses no package, and a paper that defines one of these first keeps its own. */
export const MACROS = String.raw`\providecommand{\DerivantKeyword}[1]{\textbf{#1}}
\providecommand{\DerivantComment}[1]{\textsl{#1}}
\providecommand{\DerivantEvidence}[1]{\textsc{#1}}
\providecommand{\DerivantListingFont}{\normalfont\small}
% A step's number, label and heading. The label refers to the number.
\providecommand{\DerivantStep}[3]{\par\addpenalty{-300}\addvspace{3ex plus 1ex}%
  {\raggedright\noindent\ifdefined\phantomsection\phantomsection\fi
  \expandafter\def\csname @currentlabel\endcsname{#1}\label{#2}\textbf{Step~#1.\enspace#3}\par}\nobreak\smallskip}
\providecommand{\DerivantText}[1]{\par{\sloppy\noindent#1\par}\smallskip}
\providecommand{\DerivantCondition}[3]{\par{\small\raggedright\leftskip2em
  \noindent\llap{--\enspace}#1 (\DerivantEvidence{#2}:~#3)\par}}
% A mark, the depth and the code. A line that is too long goes on further in.
\providecommand{\DerivantLine}[3]{\par{\DerivantListingFont\frenchspacing\raggedright\parskip0pt
  \hyphenpenalty10000 \interlinepenalty500 \dimen0=0.6em \multiply\dimen0 by #2\relax
  \ifdim\dimen0>0.35\linewidth \dimen0=0.35\linewidth\fi
  \hangindent\dimexpr\dimen0+4.5em\relax\hangafter1 \edef\DerivantIndent{\the\dimen0}%
  \noindent\strut\makebox[1.5em][l]{#1}\kern\DerivantIndent\relax#3\par}}
\providecommand{\DerivantGrey}[1]{{\ifdefined\color\color[gray]{0.45}\fi#1}}
\providecommand{\DerivantSame}[2]{\DerivantLine{}{#1}{#2}}
\providecommand{\DerivantAdded}[2]{\DerivantLine{\DerivantGrey{$+$}}{#1}{#2}}
\providecommand{\DerivantRemoved}[2]{\DerivantLine{\DerivantGrey{$-$}}{#1}{\DerivantGrey{#2}}}
\providecommand{\DerivantGap}{\DerivantLine{}{0}{\DerivantGrey{$\cdots$}}}
\providecommand{\DerivantFact}[2]{\par{\raggedright\hangindent2em\noindent\textbf{#1:} #2\par}}
\providecommand{\DerivantHash}[1]{\texttt{\DerivantDigits#1\relax}}
\providecommand{\DerivantDigits}[1]{\ifx#1\relax\else#1\penalty500 \expandafter\DerivantDigits\fi}
\providecommand{\DerivantCitation}[1]{\par\addvspace{3ex}\noindent\parbox[t]{\linewidth}{#1}\par}`;

export const PREAMBLE = String.raw`\documentclass[11pt]{article}
\usepackage[a4paper,margin=24mm]{geometry}
\usepackage{color}
\raggedbottom`;
