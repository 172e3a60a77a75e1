/** Why a gate releases an entry. */
export const enum Occasion {
  /** It has just arrived, or another has. */
  Arrival,
  /** Its place in the turn has come, or what it waited for has. */
  Due,
  /** Another value needs it to go first. */
  Needed,
  /** It answers a subscription, and must be passed on before `subscribe` returns. */
  Replay,
}
