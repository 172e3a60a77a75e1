<script>
  let { name, greeting } = $props();
</script>

<input bind:value={$name} />
<p>{$greeting}</p>
