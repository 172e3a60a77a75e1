// An application's minifier cannot shorten property names, so the build for bundlers shortens the
// engine's own. No name here may be public, belong to another library, or be used as a string.
// Earlier names get shorter ones, so those of the signal core come first.
import { transformSync } from 'esbuild';

export const NAMES = `
  flags runId dep depth deps owner nextDep reader lastDep subs addWriters inTurn busyAt habits
  batching memo level bridge current route sub nextSub closeBatch wake checkedAt configure perform
  marking prevSub sources deliveredIn waiters writers writer collect inlet meet collected skip face
  readIn latest feedback feeds fetch signalGraph throughWriters notify children cleanup cleanUp
  clock metBy hasEnded adopt watch jobs prefetch pullingAt deliveries runCount pending reach
  failures pollSettled wroteIn effects timeline specimen ownerReader isPending hand pollSource serve
  save emitNews catchUp changing specimen afterwards wroteBefore sink traits marked intake met
  holding reenter connectingAt clearingAt firstFeed lastFeed nextFeed previousFeed firstTap lastTap
  hasUnmarked stragglers straggles isTravelling eventAt blocker subscribing arrivals eachMarked
  hasMarked rivalsOf demandOf seat batchInstant outerGuard horizon pulls connects versions repeats
  defers arrive isFed arriveByHand hasValueOut tapping mayGoFirst goFirst carried isEcho served
  wokenAt isInLine wouldReenter admits causesOut needsParked parked hasLeft pushed straggle rejoin
  mustWait continueReplay readAhead refused isMarked reaches looksPast mayRelease isPrivate isRepeat
  isForInner prober isDue causeAt canWaitFor catchUpLater waitsForBatch makeStale isReading
  blockerAbove keptIn relaying steppedIn pulledBy pulledAt settling openTurn canceller dropLast
  keepsLatest isPushing pullOtherWrites isReleased listed starter compared reachBefore newest
  failureOf goBefore onlyCause descends ascend markBranches isIdle mayGet isCarrying isBehind
  holdForBatch isClear isClearAnswer receiveInTie flushInTurn mayOvertake nextDue releaseAhead
  placeOf hasDue waitsAt pullRivals firstBefore releaseRival precedes lowestOfMany guardsAgainst
  staysBehind isSequel takeDue lackOf combiner hurried subscribeTo mayHaveWriter isLevelWith
  expectsReplacement pullOthers isPlain emitAll dropReplaced pullDue unfinishedFeed feed busyIn
  apartAt hasQueued connectingAfter straightTo leadsTo onlyStores screens endsAt putAside takeUp
  isOrdinary receiveLater isFree goOn sweep upstream fromUpstream isIsolated isApart isUpToDate
  fetchedBatch byTap holdsCause beforeStockWrite threw interruptedPull onward isOpen relayInTurn
  isOvertaken keepsPlace isMixed isAbove passing readBy released missing finished habitsToCome
  mayWaitFor receiver stuck calls reading blocks wants lack fetches gate pull interrupted guard
  silent hasStrictWriter sorted news wasTravelling finish isRunning arrival needsInterrupted skips
  branch ties keepers older walks filled foreign connecting emitChange enter newer connected detach
  unread winsLater overtake isCutOff admit begun relay isolate speaker collectFormer extend isErrorBefore
  derive queued wins answersUpTo greet unfinished hasHeard heed passes exposed reopen prepare trail
  shown taken kept ending mark place view instant written reads holds release missed places
  mode hub settle memory parts via only leave rest keep ended rank watcher waits faults rethrow retire
  throwBack afterComplete isLate greetWithEnd letsBy threwAt handlerOf beforeTeardown afterTeardown
  isUnrivalled demandAt isForCallback isLastCall handler
`
  .trim()
  .split(/\s+/);

const LETTERS = 'etnisroaclhufdpmbgvywkxjqzETNISROACLHUFDPMBGVYWKXJQZ';
// Single letters that the project's own objects use, such as a point's, are left out.
const free = [...LETTERS].filter((letter) => !'xy'.includes(letter));
const SUFFIXES = ['', ...'0123456789'];
const shortName = (i) => free[i % free.length] + SUFFIXES[Math.floor(i / free.length)];
const mangleCache = Object.fromEntries(NAMES.map((name, i) => [name, shortName(i)]));
const anyName = NAMES.join('|');

export function shortNames() {
  return {
    name: 'short-names',
    renderChunk(source, { fileName }) {
      const mangleProps = new RegExp(`^(${anyName})$`);
      const { code, map } = transformSync(source, { mangleProps, mangleCache, sourcemap: true });
      const [quoted] = code.match(new RegExp(`"(${anyName})"`)) ?? [];
      // The trace page has an element of that name.
      if (quoted && quoted !== '"timeline"')
        this.error(`${fileName} has the string ${quoted}. Take it out of the short names.`);
      return { code, map };
    },
  };
}
