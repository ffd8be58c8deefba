// The wording of each kind of decision. Patterns match the plain form of a sentence (prose.ts): lower case, with
// contractions spelled out. They need not rule out negations, questions, conditions or hedges: statements.ts does.

export type Stance =
  /** The work is wanted. */
  | 'approve'
  /** It is too early to start. */
  | 'wait'
  | 'refuse'
  /** Whoever asked for it, or accepted it, takes that back. */
  | 'withdraw'
  | 'duplicate'
  | 'fixed'
  /** An earlier "fixed", "duplicate" or refusal no longer holds. */
  | 'reopen'
  /** The change needs no formal proposal. */
  | 'exempt';

export interface Cue {
  stance: Stance;
  /** A firm cue is a decision. A soft one is a leaning, which counts when nothing else speaks against it. */
  firm: boolean;
  phrases: string[];
}

/** Up to `count` words, each followed by a space. */
const words = (count: number): string => `(?:[^ ,;:]+ ){0,${count}}?`;

const WE = '(?:i|we|the (?:\\w+ )?team|the maintainers)';
const IT = '(?:this|that|it)(?: one| issue| bug| report| proposal| request| problem| feature| change| idea)?';
const PATCH = '(?:cls?|prs?|pull requests?|patch(?:es)?|fix(?:es)?|changes?|changelists?|contributions?)';
const SEND = '(?:send|submit|mail|open|make|write|prepare|upload|contribute|put (?:up|together)|create|raise)';
const TAKE_ON =
  '(?:work on|take (?:(?:it|this|that)(?! (?:up|to|back|elsewhere|as|with|into|out))|a (?:stab|shot|crack))|pick (?:it|this|that) up|fix (?:it|this|that)|implement|tackle|have a go|give it a (?:go|shot))';
const DO =
  '(?:do|fix|add|change|support|implement|accept|take|make|pursue|develop|address|merge|expose|provide|extend|include|allow|proceed|go ahead|move forward|work on)';
const DOING =
  '(?:doing|fixing|adding|changing|supporting|implementing|accepting|taking|having|pursuing|addressing|documenting)';
const SEEMS = '(?:is|seems?|sounds?|looks?|feels?|would be)(?: like| to be)?';
const GOOD = '(?:good|great|fine|ok|okay|reasonable|sensible|right|worthwhile|useful|acceptable)';
const FIXED =
  '(?:fixed|resolved|addressed|implemented|solved|corrected|repaired|mended|cured|sorted out|taken care of|dealt with)';
const END = '(?=[.,!;:)]|$)';
const START = '(?<=^|[,;:] )';

/** Someone offers to do the work, so that a bare "yes" after it is a go-ahead. */
export const OFFER = `(?:${WE}|me|happy|glad|willing) ${words(5)}(?:${SEND} ${words(2)}${PATCH}|${TAKE_ON}|(?:do|try|add) (?:this|it|that)${END}|do (?:this|it) if)|would ${words(2)}${PATCH} ${words(4)}be (?:welcome|accepted)|would you (?:accept|take) ${words(1)}${PATCH}`;
export const ASSENT = `^(?:yes|yep|yeah|sure|ok|okay|absolutely|certainly|of course|please do|sgtm|sounds (?:good|great)|that would be (?:great|welcome))(?=[.,!;]|$| thank| please| to me)`;
/** How whoever opens an issue says what is to be done. */
export const WISH = `(?<!\\b(?:you|i|users?|callers?) )(?:should|ought to|must|needs? to|needs? \\w+ing|has to)(?! (?:work|be (?:fine|able|possible)|have|know|see)\\b)|${WE} (?:want|need|plan|intend)|track(?:s|ing) (?:the )?(?:work|\\w+ing)|tracking (?:issue|bug)`;
/** Questions that are invitations all the same. */
export const INVITATION = `(?:^|you |any(?:one|body) |someone )(?:want|like|care|willing|up for|interested in|mind)(?: to)? (?:${SEND}(?:ing)? ${words(2)}${PATCH}|${TAKE_ON})|(?:can|could|would) you (?:please )?${SEND} an? (?:cl|pr|pull request|patch|fix)`;
/** A "sounds good" that names nothing is about whatever came before it. */
export const BARE_PRAISE = `^(?:\\w+, )?(?:(?:that|this|it) )?(?:sgtm|lgtm|${SEEMS} ${GOOD}|makes sense|good idea|fine (?:by|with) me)(?: to me)?${END}`;
export const SUGGESTION = `(?:we|it|this|that) (?:\\w+ )?(?:should|could)|(?:how|what) about|propos\\w+|suggest\\w*|the fix`;
export const CLOSING = `closing|(?:will|to|let us|can) close|^/?closed?|${START}(?:please )?close (?:it|this)`;

export const CUES: Cue[] = [
  {
    stance: 'exempt',
    firm: true,
    phrases: [
      `(?:not|never) ${words(3)}(?:needs?|requires?|warrants?|have) (?:to (?:be|go through) )?(?:an? |the )?(?:formal )?proposal`,
      `no (?:formal )?proposal (?:is )?(?:needed|required|necessary)|no need for an? (?:formal )?proposal`,
      `proposal is (?:not (?:needed|required|necessary)|unnecessary)`,
      `(?:straight|directly) to (?:an? )?(?:${PATCH}|code review)|(?:skip|without) (?:a|the) proposal`,
      `(?:remov|tak|took|mov|dropp)\\w* ${words(2)}(?:out of|from) the proposal process`,
    ],
  },
  {
    stance: 'reopen',
    firm: true,
    phrases: [
      `re-?open(?:ing|ed)|${WE} (?:will|am going to) re-?open|^/?re-?open${END}`,
      `closed ${words(2)}(?:by (?:mistake|accident)|in error|too (?:soon|early)|prematurely)|(?:mistakenly|accidentally) closed`,
      `(?:fix|#change|cl|change|commit|it) (?:was|has been|got|had to be|is being) (?:reverted|rolled back|backed out)`,
      `still (?:happen|occur|reproduc|fail|broken|crash|see|present|an issue|a problem)\\w*`,
      `(?:is|are) not (?:a |an exact |the )?(?:dup|dupe|duplicates?|same (?:issue|bug|problem))`,
      `(?:not|only part(?:ly|ially)) (?:yet |been |fully |completely )*${FIXED}|did not (?:fix|resolve) (?:it|this)`,
    ],
  },
  {
    stance: 'duplicate',
    firm: true,
    phrases: [
      `(?:dup|dupe|duplicate|repeat) (?:of|to|with)|(?:as|is|be|like|are) (?:an? )?(?:exact )?(?:dup|dupe|duplicates?)(?= #|[.,!;:)]|$| in favor| and)`,
      `(?:duplicates?|duplicated by|dup|dupe|repeats):? (?:#issue|it|this|an? (?:earlier|older|existing|previous))|^(?:dup|dupe|duplicate)${END}`,
      `the same (?:\\w+ ){0,2}as (?:in )?#issue|^same (?:\\w+ )?as #issue|(?:identical to|another (?:instance|case|report) of) #issue`,
      `(?:merg|fold|roll|consolidat|dedup|dup)\\w* ${words(3)}(?:into|with|in|to|under) #issue`,
      `(?:tracked|covered|reported|filed|requested|proposed|subsumed|superseded) (?:\\w+ )?(?:in|by|at|as|under) #issue`,
      `#issue (?:already (?:tracks|covers|asks|reports|proposes|describes|requests)|(?:tracks|covers|subsumes|supersedes) (?:this|it|that|the same)|is the same)`,
      `clos\\w+ ${words(3)}in favor of (?:#issue|(?:the|that) (?:other|older|earlier|original|one|issue))`,
      `^(?:${IT} is|this looks like) #issue(?: again)?${END}|already (?:have|has|is) an? (?:open )?(?:issue|proposal|bug|report)`,
      `^/triage duplicate`,
      `(?:filed|opened|submitted|posted|reported) (?:this|it) twice`,
      `${WE} (?:are )?(?:already )?track(?:ing)? ${IT} (?:in|as|at|under|with) #issue|#issue ${words(4)}(?:the same (?:thing|idea|request|bug|issue|problem)|is (?:a )?(?:dup|dupe|duplicate))`,
      `already ${words(4)}(?:in|as|at|by) #issue|#issue (?:\\w+ )?already|(?:same|identical) ${words(3)}(?:as|to) ${words(2)}#issue`,
    ],
  },
  {
    stance: 'duplicate',
    firm: false,
    phrases: [
      `^(?:please )?(?:see )?#issue[.!]?$|(?:continue|follow|discuss|move|keep)\\w* ${words(4)}(?:in|on|at|to) #issue`,
      `same (?:root |underlying )?(?:cause|issue|bug|problem)|already (?:been )?(?:reported|tracked|filed|proposed)`,
      `(?:see|use|follow|prefer|subscribe to|comment on|watch|belongs (?:in|on|to)|part of|case of|variant of|version of|overlaps(?: with)?|replaced by) #issue`,
      `(?:earlier|older|existing|original|previous|canonical|umbrella|tracking|main) ${words(4)}#issue|#issue ${words(3)}(?:instead|covers|tracks|has the)|(?:are|is) ${words(2)}the same${END}`,
    ],
  },
  {
    stance: 'withdraw',
    firm: true,
    phrases: [
      `(?:withdraw|retract)(?:ing|n|ed)|${WE} (?:will |hereby |am going to |would like to |want to )?(?:withdraw|retract)`,
      `(?:tak(?:e|ing) back|revok\\w+|rescind\\w*|revers\\w+) (?:the|our|my|this) (?:acceptance|approval|proposal|request)`,
      `(?:abandon|dropp?)(?:ing)? (?:this|the|my) (?:proposal|request|idea|backport)`,
    ],
  },
  {
    stance: 'withdraw',
    firm: false,
    phrases: [
      `my (?:own )?(?:mistake|bad|fault|error|misunderstanding)|(?:user|operator|pilot) error|false alarm|never ?mind|on (?:my|our) (?:end|side)`,
      `sorry (?:for|about) the noise|i misread|i misunderstood|i was wrong|no longer need`,
    ],
  },
  {
    stance: 'fixed',
    firm: true,
    phrases: [
      `(?:is|are|was|were|been|got|now|already|as) (?:now |already |since |all |long )?${FIXED}`,
      `${START}${FIXED}(?: (?:by|in|at|on|with|via|now|since|as of|upstream)|${END})|(?:should be|${SEEMS}) ${FIXED} (?:now|already|by|in|at|on|with)`,
      `(?:#change|#issue|commit|that (?:cl|change|pr)) ${words(2)}(?:fixed|resolved|addressed|implemented|solved|took care of)|${WE} (?:have )?(?:already )?${FIXED} (?:it|this|that)`,
      `(?:fix|#change|cl|pr|patch|change|implementation|feature|support|this|it) (?:is|was|has|have|are|got)(?: now| already| been)* (?:merged|landed|submitted|committed|released|shipped|deployed|live|rolled out)`,
      `(?:fix|#change|cl|pr|patch|this|it) (?:landed|shipped|went in|is in(?:${END}| (?:go ?)?v?\\d| (?:tip|master|main|the (?:next|latest))))|is (?:now )?live${END}|closed by (?:merging|#change)`,
      `(?:${IT}|work|everything) (?:is|has been|was) (?:now |all |already )?(?:done|finished|completed?)(?=[.,!;:]|$| now| in | as | with )|^(?:all )?done(?:${END}| in | with )`,
      `no longer (?:happen|occur|reproduc|fail|crash|panic|an issue|a problem)\\w*|(?:problem|bug|issue|crash|error|failure) (?:is gone|went away|has gone|disappeared)`,
      `(?:not|no longer) (?:reproduce|happen|occur|see)s? ${words(2)}(?:any ?more|any longer|(?:at|on|with) (?:tip|head|master|main))|no longer (?:reproduce|see)`,
      `(?:#change|#issue|commit) ${words(3)}(?:fixes|resolves|solves|implements|did|does) (?:it|this|that)${END}|cherry-?picked (?:in|to|as|with)`,
    ],
  },
  {
    stance: 'fixed',
    firm: false,
    phrases: [
      `thank(?:s| you) ${words(2)}for (?:the |your )?(?:quick |fast )?(?:fix|fixing|patch|cl|pr|implementing|contribution)`,
      `works (?:\\w+ )?(?:now|again|(?:at|on|in|with) (?:tip|head|master|main|the latest|go ?1))|now works|(?:tip|head|master|latest \\w+) works`,
      `(?:#change|#issue|commit|fix) ${words(1)}(?:fixes|resolves|addresses|solves|closes)|(?:now|already) (?:has|have|supports?|exists?|available|possible)`,
      `(?:was|were|been) added|added in|will (?:be|ship|appear) in (?:the next|go ?1|1\\.\\d)|nothing (?:left|more|else) to do|${FIXED} (?:by|in|at)`,
      `no (?:more |new |further |recent )?(?:failures?|crashes|flakes|occurrences|reports) (?:since|in|for)|new issue ${words(6)}(?:remain|recur|again|comes back|left)\\w*`,
      `(?:ships?|shipped|released|landed|included) (?:in|with)|in (?:go ?|v)\\d[\\d.]* ${words(2)}(?:fixed|cut|reduced|improved|removed|added|made)|(?:verified|confirmed) (?:on|at|with|in) (?:tip|head|master|main)`,
      `(?:works?|working|pass(?:es|ing)?|green|healthy|fine|correct(?:ly)?|right|succeeds?|builds?|compiles?|back|up|gone|there|in place) (?:\\w+ )?(?:now|again)|now (?:pass|return|report|print|handle|show|say|accept|do|get|give|use|build|compile)\\w*`,
      `(?:been|is|are|exist\\w*|available|supported) ${words(4)}(?:since|as of) (?:go ?)?v?\\d|${WE} (?:have )?(?:added|updated|deployed|released|shipped|published|rolled out|landed|merged|submitted|pushed|reverted|removed|corrected)`,
      `(?:has|have) (?:now )?been (?:updated|published|removed|rewritten|reverted|documented|restored)|(?:upgrading|updating) ${words(4)}(?:fixed|solved|helped)|not (?:failed|happened|recurred|been seen) (?:since|again|in)`,
    ],
  },
  {
    stance: 'refuse',
    firm: true,
    phrases: [
      `(?:work(?:s|ing)?|behav(?:es|ing)|functioning|operating) as (?:intended|designed|documented|specified)|by design|wai${END}|wontfix|will not fix`,
      `(?:${IT}|behavior) (?:is|was) (?:the )?(?:intentional|intended|deliberate|on purpose|expected(?: behavior|${END}))`,
      `(?:is|as|${START}) ?not (?:a |an )?(?:go |compiler )?(?:bug|defect)|(?:as|is) (?:invalid|obsolete|infeasible|stale)${END}(?<=(?:as|(?:report|issue|proposal|request) is) \\w+)`,
      `${WE} (?:will not|would not|(?:are|am|is) not going to|do(?:es)? not (?:plan|intend|want|wish) to|(?:are|am) not (?:planning|willing) to|(?:will|would) never) (?:ever )?(?:be ${DOING}|${DO})`,
      `${WE} (?:are|am) not (?:${DOING}|interested in)|no (?:current )?(?:plans?|intention) (?:to|for|of)|not[ -]planned`,
      `(?:decided|decision is|chosen|chose|agreed) (?:not to|to not|against|to (?:leave|keep|decline|reject))`,
      `(?:is|was|been|as|are|hereby|so) (?:declined|rejected|denied|turned down)(?<=(?:${IT}|backport|so|as|consensus,) ${words(2)}(?:declined|rejected|denied|turned down))`,
      `${START}(?:declin(?:ed|ing)|reject(?:ed|ing))|${WE} (?:will |must |have to |are going to |are |am )?(?:declin(?:e|ing)|reject(?:ing)?|pass(?:ing)? on) (?:this|it|the)`,
      `out of scope|(?:outside|beyond) (?:of )?the scope|(?:will not|is not going to) (?:happen|be (?:fixed|added|changed|done|accepted|implemented|supported))`,
      `not something (?:that )?${WE} (?:want|will|would|plan|intend|can|are going)|(?:package|api|library|module) is frozen|not accepting (?:new|any|more)`,
      `no (?:point|use|reason|need) (?:in |to )?(?:keep|leav)\\w* ${words(2)}open|(?:keep|leav)ing ${words(2)}open (?:will|would|does|is) not|the answer is no`,
      `(?:no|not any) (?:change|action|fix) (?:to make|is (?:needed|planned|required)|needed|required)|(?:stay|remain)s? as (?:it is|is|they are)|(?:leav|keep)\\w* (?:it|this|things) as (?:it is|is|they are)`,
      `${WE} (?:do not|does not) want (?:this|that|it)|${WE} (?:are|am) (?:not (?:moving|going) (?:ahead|forward)|turning (?:this|it) down|saying no)|(?:takes?|accepts?|gets?) no (?:new|more|further) (?:features|api)`,
    ],
  },
  {
    stance: 'refuse',
    firm: false,
    phrases: [
      `${WE} do not (?:think|believe|feel) ${words(2)}(?:we (?:should|want|need|can|will|would)|is (?:worth|a (?:good|bug)|needed|necessary)|belongs|should|makes sense)`,
      `${WE} (?:can not|could not|should not|would rather not|(?:would )?prefer not to) ${DO}|(?:do not|can not) see (?:a|the|any|much|enough) ${words(1)}(?:need|point|benefit|reason|value|case)`,
      `not ${words(3)}(?:common|useful|important|compelling|general|widely used|strong|serious|severe) enough|not (?:\\w+ )?(?:worth|justif\\w+|belong|a good (?:fit|idea))`,
      `not (?:meet|clear|reach) (?:the|our) (?:bar|criteria)|(?:carry|pull) its weight|too (?:risky|niche|specialized|complex|invasive|costly|late|disruptive|narrow)|risky`,
      `(?:would|will) break ${words(2)}(?:compatib\\w+|existing|programs|users|code)|compatibility (?:promise|guarantee)|breaking change|backwards?[ -]incompatible`,
      `(?:third[- ]party|external|separate|your own) (?:package|module|library|tool)|outside (?:of )?the standard library|fork it`,
      `nothing (?:\\w+ ){0,3}(?:can do|to (?:do|fix|change))|(?:not|unable to) reproduce|no longer (?:supported|maintained|relevant|needed)|unsupported|obsolete`,
      `not use (?:the|its|our) issue tracker|(?:ask|questions?) ${words(5)}(?:forum|mailing list|stack overflow|golang-nuts)|(?:bug|problem) (?:is )?in your`,
      `(?:report|file|raise) ${words(2)}(?:upstream|with them|there)|timed out|no (?:response|reply|activity)|lack of|inactivity|(?:opposed to|against) (?:this|it)|little support|as expected`,
      `(?:take (?:it|this) (?:up )?(?:with|to)|contact|belongs (?:in|to|with)) (?:them|their|your|upstream|the)|how ${words(3)}(?:is (?:specified|defined|designed)|works)`,
      `outweighs?|(?:can not|could not) be (?:done|fixed|changed)|impossible|(?:little|marginal|no real) (?:benefit|gain|value)|changed (?:our|my) minds?|abandon\\w*|(?:gone|went) (?:quiet|stale)|out of support|end of life`,
      `(?:is|as|what) ${words(3)}(?:spec|specification|docs?|documentation) (?:says?|requires?|promises?|allows?)|is (?:correct|documented|required by)|for questions|not (?:the|a) (?:right )?place|not (?:a |an )?(?:issue|problem) (?:in|with)|not (?:qualify|actionable)`,
    ],
  },
  {
    stance: 'wait',
    firm: true,
    phrases: [
      `(?:needs?|requires?|take|want|have) (?:to (?:be|go through) )?(?:an? |the )?(?:formal |accepted |separate )?(?:proposal|design doc\\w*|rfc|kep)|go through (?:the )?proposal`,
      `(?:turn|mak|convert|mov)\\w* ${words(2)}(?:into |to )?(?:a|the) proposal|(?:file|open|write|submit) an? (?:\\w+ )?(?:proposal|design doc\\w*)`,
      `on hold|hold off|hold on|(?:let us|please|should|better to|best to|need to|have to) wait|wait(?:ing)? (?:for|on|until) ${words(3)}(?:decision|consensus|decide|approval|agree)\\w*`,
      `(?:do not|before (?:you|anyone)) ${words(1)}(?:start|begin|${SEND} ${words(2)}${PATCH}|work on|write (?:any )?code)\\w*|before (?:sending|writing|starting|implementing)`,
      `(?:not|yet to|need to|needs to|have to|has to|still to) (?:yet |been |be |first |have )*(?:decided?|agreed|accepted|approved|settled?|(?:reach|mak|mad)\\w* (?:an? )?(?:consensus|decision|agreement))`,
      `no (?:decision|consensus|agreement)|undecided|(?:needs?|requires?) (?:some |much |a lot )?(?:an? |more |further )?(?:decision|discussion|design|thought|consensus)`,
      `under (?:discussion|review|consideration)|blocked (?:on|by)|not ready for|premature|second thoughts|reconsider\\w*|step back|spoke too soon|take (?:that|it) back|scratch that`,
    ],
  },
  {
    stance: 'wait',
    firm: false,
    phrases: [
      `not (?:yet |so |at all |entirely )?(?:sure|convinced|certain|clear|obvious|sold|persuaded)|unsure|unclear|s[ck]eptical|on the fence|hesita\\w+|reluctant|${WE} (?:doubt|disagree|object|worry|wonder)`,
      `(?:have|has) (?:some )?(?:concerns|doubts|reservations)|(?:am|are) (?:a bit |a little )?(?:concerned|worried|wary|torn)|no promises?|can not promise|open question`,
      `(?:needs?|want|like to see|require)s? (?:\\w+ )?(?:more|further|some) (?:info\\w*|data|evidence|details?|investigation|examples|use cases)`,
      `(?:need|have|want) to (?:think|investigate|understand|discuss|figure out|work out)|(?:will|let us|should) (?:discuss|consider|think about|investigate|decide)|up to (?:the|@)|defer to|leave ${words(2)}to (?:the|@)`,
      `${WE} do not know|hard to (?:say|tell|know)|trade-?offs?|downsides?`,
      `^only (?:if|after|once|when)|not (?:yet${END}|until|before|now${END})|(?:\\w+ing|agree\\w*|decid\\w+|discuss\\w*|know|see) ${words(6)}first${END}|agree on|(?:final|last) (?:word|say)|(?:their|his|her|the \\w+'s) call`,
    ],
  },
  {
    stance: 'approve',
    firm: true,
    phrases: [
      `(?:${PATCH}|help) ${words(6)}(?:(?:is|are|would be|will be) )?(?:most |always |more than |much |gladly )?(?:welcomed?|appreciated|gladly \\w+)(?! to| back)|${PATCH} ${words(5)}would be (?:great|good|nice|accepted)`,
      `(?:feel free|welcome|free|are encouraged|invited?) to (?:${SEND} ${words(3)}${PATCH}|${TAKE_ON}|send one)|please (?:do )?(?:${SEND} ${words(3)}${PATCH}|${TAKE_ON})`,
      `(?:happy|glad|willing|open|love) to (?:review|take|accept|merge|see|look at|mentor)(?:ing)? ${words(3)}(?:${PATCH}|one|someone|anyone)|open to ${words(1)}${PATCH}`,
      `${WE} (?:would |will |can )?(?:gladly |happily )?(?:accept|take|welcome|merge|review) (?:an? |the |your |any |such an? )?(?:\\w+ )?${PATCH}`,
      `go (?:right )?ahead(?! and (?:close|file|open an? (?:new |separate )?issue|try|ask|use|reopen|post|share))|^please do${END}|go for it|all yours|(?:it|this) is yours|up for grabs|green light`,
      `${START}${SEND} (?:us |in )?an? ${PATCH}|assign(?:ed|ing)? (?:it |this )?to you|mentor(?:ing)? (?:instructions|notes)`,
      `(?:good|nice|great|suitable|ideal|suits?) ${words(3)}(?:first (?:issue|bug|contribution|cl|pr)|starter|newcomers?|beginners?|(?:new|outside|external|first-time) contributors?)`,
      `(?:let us|${WE} (?:should|ought to|need to|want to|(?:have )?(?:decided|agreed) to)) (?:(?:do|fix|add|support|implement|change|allow|document) (?:this|it|that|so)|go ahead|proceed|move forward)`,
      `${WE} (?:will|would|can) (?:gladly |happily )?review (?:it|one|that)|${WE} (?:are|am|will be) (?:moving|going) (?:ahead|forward)|${WE} (?:do|would) (?:want|like|love) (?:to (?:have|see|support) )?(?:this|it|that)(?:${END}| after all| too| fixed)`,
      `(?:you|anyone|anybody) (?:can|may) (?:${SEND} an? ${PATCH}|${TAKE_ON})|ready (?:to be worked on|for (?:an? ${PATCH}|implementation|someone))|(?:looking for|need) (?:a volunteer|volunteers)`,
      `(?:${IT}|backport|#change) (?:is|are|was|has been) (?:now |both |all |hereby )?(?:approved|accepted)(?! by the (?:compiler|parser))|^(?:approved|accepted|approving|accepting)(?:${END}| for| as| this)|^/triage accepted`,
    ],
  },
  {
    stance: 'approve',
    firm: false,
    phrases: [
      `sgtm|lgtm|(?:^|${IT} |\\w+ing ${words(5)})${SEEMS} (?:an? )?${GOOD}(?: (?:idea|addition|change|improvement|plan|approach|thing to do|to (?:me|do|add|fix|have))|${END})(?<!(?:is|be) (?:fine|ok|okay|right))`,
      `(?:^|${IT} )makes sense(?: to (?:me|do|add|fix|support)|${END})|good idea|(?:am|are) (?:all )?(?:in favor|on board|for (?:it|this))|(?:fine|ok|okay) (?:by|with) (?:me|us|${DOING})|no objections?`,
      `(?:${WE} (?:do |all )?agree|agreed),? (?:that )?${words(6)}(?:should|ought|worth|useful|bug|improve\\w*|better|(?:it|this|that) is${END})|worth ${DOING}`,
      `(?:${IT}|which) is (?:an? )(?:real |genuine |legitimate |valid |actual )?(?:bug|regression|oversight|defect)|(?:should|needs to|ought to|must) be (?:fixed|added|documented|supported|corrected|implemented|updated)${END}`,
      `(?:let us|we (?:should|ought to)) (?:fix|add|make|change|remove|update|document|support|implement|improve|report|return|handle|allow|drop)|the (?:right )?fix (?:is|would be) to`,
      `${WE} (?:will|can|am going to) (?:${SEND} ${words(2)}${PATCH}|put an? ${PATCH} together|fix (?:it|this|that))|${WE} (?:am|are) working on an? ${PATCH}|${WE} have an? ${PATCH} (?:ready|out)`,
      `please ${words(4)}backport`,
      `(?:does )?needs? fixing|${WE} (?:do not|would not) (?:object|mind)|would be an improvement|${WE} (?:am|are) (?:preparing|writing|sending) an? ${PATCH}`,
      `(?:is|be) the (?:right|correct|best|proper) (?:fix|solution|approach|thing to do)|would be (?:nice|good|great|useful|helpful) to (?:have|fix|add|support)|${SEEMS} (?:an? )?(?:easy|simple|straightforward|trivial|small) (?:to )?fix`,
      `${WE} (?:plan|intend) to (?:fix|add|support|implement|do)|${WE} will (?:take (?:this|it)|look into fixing|get (?:this|it) fixed)|on (?:the|our) roadmap|assigning (?:it |this )?to myself`,
    ],
  },
];
