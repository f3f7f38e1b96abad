"""Locational marginal prices (LMPs): our own table, Data Miner's real-time feeds, and gridstatus's copies of them."""
