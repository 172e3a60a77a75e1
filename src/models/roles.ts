/** The signals that stand for a resource or a property, and not for a derivation or a state. */
export const roles = new WeakMap<object, 'resource' | 'property'>();

/** The parts of those that users subscribe to. Their other parts are subscribed from inside. */
export const outlets = new WeakSet<object>();
