export const log = (value) => console.log(JSON.stringify(value));
