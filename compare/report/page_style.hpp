#pragma once

#include <string_view>

namespace discwave {

/// The style sheet of every page.
inline constexpr std::string_view page_style = R"css(
:root { --ink: #1c2530; --faint: #5a6572; --rule: #dde2e8; --wash: #f4f6f9; --link: #0063a0; }
.plain { --tone: #5a6572; --tint: #f4f6f9; }
.good { --tone: #00684c; --tint: #e7f5ef; --sign: "✓\a0"; }
.bad { --tone: #a83c00; --tint: #fdeee4; --sign: "✗\a0"; }
.unsure { --tone: #7a5600; --tint: #fdf5de; --sign: "?\a0"; }
* { box-sizing: border-box; }
body { margin: 0; color: var(--ink); background: #fff; overflow-wrap: break-word;
       font: 16px/1.5 system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", sans-serif; }
main { max-width: 980px; margin: 0 auto; padding: 2rem 1.25rem 3rem; }
h1 { margin: 0; font-size: 1.8rem; line-height: 1.2; white-space: pre-wrap; }
h2 { margin: 2.5rem 0 .75rem; padding-bottom: .3rem; font-size: 1.3rem; border-bottom: 1px solid var(--rule); }
h3 { margin: 1.75rem 0 .5rem; font-size: 1.05rem; }
a { color: var(--link); }
header p { margin: .35rem 0 0; color: var(--faint); white-space: pre-wrap; }
.verdict, .notice { margin: 1rem 0; padding: .6rem 1rem; background: var(--tint);
                    border-left: 4px solid var(--tone); border-radius: 0 6px 6px 0; }
.verdict { margin: 1.5rem 0 1rem; padding: 1rem 1.25rem; border-left-width: 8px; }
.verdict strong { color: var(--tone); font-size: 1.4rem; }
.verdict p { margin: .25rem 0 0; }
.verdict strong::before, td::before { content: var(--sign, ""); }
.facts { display: grid; grid-template-columns: repeat(auto-fit, minmax(170px, 1fr)); gap: .75rem; margin: 1rem 0; }
.facts div { padding: .7rem .9rem; border: 1px solid var(--rule); border-radius: 6px; }
.facts dt { color: var(--faint); font-size: .85rem; }
.facts dd { margin: 0; font-size: 1.4rem; font-weight: 600; }
small { display: block; color: var(--faint); font-size: .8rem; font-weight: 400; line-height: 1.35; }
nav { display: flex; flex-wrap: wrap; gap: .25rem 1.25rem; margin: 1.25rem 0; font-size: .9rem; }
.table { margin: 1rem 0; overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
th, td { padding: .4rem .6rem; text-align: left; vertical-align: top; border-bottom: 1px solid var(--rule); }
th { background: var(--wash); font-weight: 600; }
td.good, td.bad, td.unsure { color: var(--tone); background: var(--tint); font-weight: 600; }
td.brief { white-space: nowrap; }
figure { margin: 1.5rem 0; break-inside: avoid; }
figure img { display: block; width: 100%; height: auto; }
figcaption { margin-top: .4rem; color: var(--faint); font-size: .9rem; }
figcaption a { margin-left: .4rem; }
summary { color: var(--link); cursor: pointer; }
pre { padding: 1rem; overflow-x: auto; background: var(--wash); border-radius: 6px; font-size: .8rem; }
footer { margin-top: 3rem; color: var(--faint); font-size: .8rem; }
@media print { nav { display: none; } main { padding: 0; } }
)css";

}  // namespace discwave
